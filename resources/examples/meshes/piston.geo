// A circular piston in a rigid baffle at z = 0, under a box of air. Order 2 hexahedra.
// gmsh piston.geo -3 -o piston.msh
radius = 0.1; half = 0.16; height = 0.3;
Point(1) = {0, 0, 0};
// Three rings of four corners: a square inside the piston, its rim, and the box.
reach[] = {0.4 * radius, radius / Sqrt(2), half};
For ring In {0:2}
  For k In {0:3}
    angle = Pi / 4 + k * Pi / 2;
    Point(10 * ring + 10 + k) = {Sqrt(2) * reach[ring] * Cos(angle), Sqrt(2) * reach[ring] * Sin(angle), 0};
  EndFor
EndFor
For k In {0:3}
  next = (k + 1) % 4;
  Line(10 + k) = {10 + k, 10 + next};
  Circle(20 + k) = {20 + k, 1, 20 + next};
  Line(30 + k) = {30 + k, 30 + next};
  Line(40 + k) = {10 + k, 20 + k};
  Line(50 + k) = {20 + k, 30 + k};
EndFor
Curve Loop(1) = {10:13}; Plane Surface(1) = {1};
For k In {0:3}
  next = (k + 1) % 4;
  Curve Loop(2 + k) = {40 + k, 20 + k, -(40 + next), -(10 + k)}; Plane Surface(2 + k) = {2 + k};
  Curve Loop(6 + k) = {50 + k, 30 + k, -(50 + next), -(20 + k)}; Plane Surface(6 + k) = {6 + k};
EndFor
Transfinite Curve {10:13, 20:23, 30:33} = 4;
Transfinite Curve {40:43, 50:53} = 2;
Transfinite Surface {1:9};
Recombine Surface {1:9};
Extrude {0, 0, height} { Surface{1:9}; Layers{3}; Recombine; }
Physical Volume("air") = {Volume{:}};
Physical Surface("piston") = {1:5};
Physical Surface("baffle") = {6:9};
Mesh.ElementOrder = 2;
