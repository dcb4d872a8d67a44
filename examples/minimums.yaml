# South is to have two local pupils. Of the two there are, dia would rather go north.
words: {doctor: pupil, hospital: school}
doctors:
  ada: [south, north]
  ben: [south, north]
  fay: [south, north]
  cem: [south, north]
  dia: [north, south]
types:
  local: [cem, dia]
hospitals:
  north: {capacity: 3}
  south: {capacity: 3, types: {local: {floor: 2}}}
priority: [ada, ben, fay, cem, dia]
