// The benchmark of Turek and Hron (2006), in m: a flag behind a cylinder in a channel.
// h is the size of the cells at the cylinder and the flag.
DefineConstant[h = 0.008];
far = 7 * h; near = 3 * h; corner = h / 2;
x = 0.2 + Sqrt(0.05^2 - 0.01^2);

Point(1) = {0, 0, 0, 1.5 * near};    Point(2) = {0.7, 0, 0, near};    Point(3) = {2.5, 0, 0, far};
Point(4) = {2.5, 0.41, 0, far};      Point(5) = {0.7, 0.41, 0, near}; Point(6) = {0, 0.41, 0, 1.5 * near};
Point(7) = {0.2, 0.2, 0, h};         Point(8) = {0.15, 0.2, 0, h};
Point(9) = {x, 0.19, 0, corner};     Point(10) = {x, 0.21, 0, corner};
Point(11) = {0.6, 0.19, 0, corner};  Point(12) = {0.6, 0.21, 0, corner};
Point(13) = {0.42, 0.19, 0, 1.5 * h}; Point(14) = {0.42, 0.21, 0, 1.5 * h};
For k In {1:6}
  Line(k) = {k, k % 6 + 1};
EndFor
Circle(7) = {10, 7, 8};  Circle(8) = {8, 7, 9};  Circle(9) = {9, 7, 10};
Line(10) = {9, 13};  Line(11) = {13, 11};  Line(12) = {11, 12};  Line(13) = {12, 14};  Line(14) = {14, 10};

Curve Loop(1) = {1:6};  Curve Loop(2) = {7, 8, 10:14};  Curve Loop(3) = {10:14, -9};
Plane Surface(1) = {1, 2};  Plane Surface(2) = {3};

Physical Surface("fluid") = {1};
Physical Surface("solid") = {2};
Physical Curve("inlet") = {6};
Physical Curve("outlet") = {3};
Physical Curve("walls") = {1, 2, 4, 5};
Physical Curve("cylinder") = {7, 8};
Physical Curve("root") = {9};
Mesh.ElementOrder = 2;
