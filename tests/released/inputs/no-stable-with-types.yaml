# With outside options, one regional floor for one type can leave every feasible matching blocked.
unlisted: unacceptable
doctors: {d1: [h3, h4, h2], d2: [h4, h3, h1], d3: [h2, h3], d4: [h4]}
types: {maths: [d2, d4]}
hospitals:
  h1: {capacity: 1, ranking: [d2]}
  h2: {capacity: 1, ranking: [d1, d3]}
  h3: {capacity: 1, ranking: [d3, d2, d1]}
  h4: {capacity: 1, ranking: [d1, d4, d2]}
regions:
  r: {hospitals: [h1, h2, h4], types: {maths: {floor: 1}}}
