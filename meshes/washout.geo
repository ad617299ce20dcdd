// A mud-filled hole of radius 0.1 m with a rounded washout. x is r, y is z.
// gmsh -2 washout.geo
h = 0.08;
Point(1) = {0, 0, 0, h};       Point(2) = {0.1, 0, 0, h};     Point(3) = {0.6, 0, 0, 1.5 * h};
Point(4) = {0, -3, 0, h};      Point(5) = {0.1, -3, 0, h};    Point(6) = {0.6, -3, 0, 1.5 * h};
Point(7) = {0.1, -1.2, 0, h / 2};  Point(8) = {0.1, -1.8, 0, h / 2};  Point(9) = {-0.25, -1.5, 0, h};
Line(1) = {1, 4};  Line(2) = {4, 5};  Line(3) = {5, 8};  Circle(4) = {8, 9, 7};  Line(5) = {7, 2};
Line(6) = {2, 1};  Line(7) = {5, 6};  Line(8) = {6, 3};  Line(9) = {3, 2};
Curve Loop(1) = {1:6};                   Plane Surface(1) = {1};
Curve Loop(2) = {7, 8, 9, -5, -4, -3};   Plane Surface(2) = {2};
Physical Surface("mud") = {1};
Physical Surface("formation") = {2};
Physical Curve("absorbing") = {2, 6, 7, 8, 9};
Mesh.RecombineAll = 1;
Mesh.ElementOrder = 2;
