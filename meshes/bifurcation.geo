// An artery that forks into two unequal branches, with its wall, in cm. The flow runs along z.
SetFactory("OpenCASCADE");
DefineConstant[h = 0.12, order = 2];
H = 0.06; L = 1.6; e = 1e-3;
R() = {0.3, 0.24, 0.2};        // the trunk, and the two branches
angle() = {Pi, 0.45, -0.6};    // of each, from the z axis

// The lumen is volume 10, and the lumen with its wall is volume 20.
For k In {1:2}
  grow = (k - 1) * H;
  Sphere(100 * k) = {0, 0, 0, 1.04 * R(0) + grow};
  Rotate {{1, 0, 0}, {0, 0, 0}, Pi} { Volume{100 * k}; }
  For b In {0:2}
    Cylinder(100 * k + 1 + b) = {0, 0, 0, L * Sin(angle(b)), 0, L * Cos(angle(b)), R(b) + grow};
  EndFor
  BooleanUnion(10 * k) = { Volume{100 * k}; Delete; }{ Volume{100 * k + 1 : 100 * k + 3}; Delete; };
EndFor
BooleanDifference(30) = { Volume{20}; Delete; }{ Volume{10}; };
BooleanFragments{ Volume{10, 30}; Delete; }{ }

Physical Volume("blood") = {10};
Physical Volume("wall") = {30};
names() = Str("inlet", "left", "right");
rims() = {};
For b In {0:2}
  x = L * Sin(angle(b)); z = L * Cos(angle(b));
  For k In {0:1}
    r = R(b) + k * H; dx = r * Abs(Cos(angle(b))) + e; dz = r * Abs(Sin(angle(b))) + e;
    cut~{k}() = Surface In BoundingBox{x - dx, -r - e, z - dz, x + dx, r + e, z + dz};
  EndFor
  Physical Surface(Str(names(b))) = cut~{0}();
  cut~{1}() -= cut~{0}();
  rims() += cut~{1}();
EndFor
Physical Surface("wall_ends") = rims();
outside() = Abs(Boundary{ Volume{30}; });
outside() -= Abs(Boundary{ Volume{10}; });
outside() -= rims();
Physical Surface("tissue") = outside();

Mesh.MeshSizeMin = h; Mesh.MeshSizeMax = h;
Mesh.ElementOrder = order;
