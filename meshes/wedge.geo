// A thin slice of tube.geo between two planes of symmetry, in cm. It stands for the whole tube
// while the flow is axisymmetric, and can afford thin cells in the boundary layer.
DefineConstant[n = 1];  // multiplies the numbers of cells
L = 5; R = 0.5; H = 0.1; angle = Pi / 18 / n;
Point(1) = {0, 0, 0}; Point(2) = {R, 0, 0}; Point(3) = {R + H, 0, 0};
Point(4) = {0, 0, L}; Point(5) = {R, 0, L}; Point(6) = {R + H, 0, L};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {4, 5}; Line(4) = {5, 6};
Line(5) = {1, 4}; Line(6) = {2, 5}; Line(7) = {3, 6};
Curve Loop(1) = {1, 6, -3, -5}; Plane Surface(1) = {1};
Curve Loop(2) = {2, 7, -4, -6}; Plane Surface(2) = {2};
Transfinite Curve{1, 3} = 6 * n + 1 Using Progression 0.6^(1 / n);
Transfinite Curve{2, 4} = n + 1;
Transfinite Curve{5, 6, 7} = 40 * n + 1;
Transfinite Surface{1, 2};
lumen() = Extrude {{0, 0, 1}, {0, 0, 0}, angle} { Surface{1}; Layers{1}; };
wall() = Extrude {{0, 0, 1}, {0, 0, 0}, angle} { Surface{2}; Layers{1}; };
Physical Volume("fluid") = lumen(1);
Physical Volume("wall") = wall(1);
Physical Surface("sides") = {1, 2, lumen(0), wall(0)};
Mesh.ElementOrder = 2;
