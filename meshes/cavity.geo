// A spherical cavity of radius 1 m in a 4 m by 8 m piece of rock. x is r, y is z.
// gmsh -2 cavity.geo
h = 0.3;
Point(1) = {0, 0, 0, h};  Point(2) = {0, -1, 0, h / 2};  Point(3) = {1, 0, 0, h / 2};  Point(4) = {0, 1, 0, h / 2};
Point(5) = {0, 4, 0, h};  Point(6) = {4, 4, 0, h};  Point(7) = {4, -4, 0, h};  Point(8) = {0, -4, 0, h};
Circle(1) = {2, 1, 3};  Circle(2) = {3, 1, 4};
Line(3) = {4, 5};  Line(4) = {5, 6};  Line(5) = {6, 7};  Line(6) = {7, 8};  Line(7) = {8, 2};
Curve Loop(1) = {1:7};
Plane Surface(1) = {1};
Physical Surface("rock") = {1};
Physical Curve("wall") = {1, 2};
Physical Curve("absorbing") = {4:6};
Mesh.RecombineAll = 1;
Mesh.RecombinationAlgorithm = 3;
Mesh.ElementOrder = 2;
