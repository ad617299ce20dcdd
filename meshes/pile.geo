// A concrete pile, 10 m long and 0.6 m across, with a neck at 6 m, in soil. x is r, y is z.
// gmsh -2 pile.geo
h = 0.25;
Point(1) = {0, 0, 0, h / 2};     Point(2) = {0.3, 0, 0, h / 2};   Point(3) = {0.3, -5.7, 0, h};
Point(4) = {0.2, -6, 0, h / 2};  Point(5) = {0.3, -6.3, 0, h};    Point(6) = {0.3, -10, 0, h / 2};
Point(7) = {0, -10, 0, h};       Point(8) = {0, -11, 0, h};       Point(9) = {1.2, -11, 0, h};
Point(10) = {1.2, 0, 0, h};
Line(1) = {1, 2};  Line(2) = {2, 3};  Line(3) = {3, 4};  Line(4) = {4, 5};  Line(5) = {5, 6};
Line(6) = {6, 7};  Line(7) = {7, 1};  Line(8) = {7, 8};  Line(9) = {8, 9};  Line(10) = {9, 10};
Line(11) = {10, 2};
Curve Loop(1) = {1:7};         Plane Surface(1) = {1};
Curve Loop(2) = {2:6, 8:11};   Plane Surface(2) = {2};
Physical Surface("concrete") = {1};
Physical Surface("soil") = {2};
Physical Curve("head") = {1};
Physical Curve("absorbing") = {9, 10};
Mesh.RecombineAll = 1;
