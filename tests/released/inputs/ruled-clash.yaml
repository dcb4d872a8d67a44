doctors: {ada: [x, y], ben: [x, y], cem: [y, x]}
types: {senior: [ada]}
hospitals:
  x: {capacity: 3, floor: 2}
  y: {capacity: 3, types: {senior: {floor: 1}}}
regions:
  both: {hospitals: [x, y], ceiling: 3}
fixed: {cem: y}
