# Akin (2021), Section 3, second layout: the two regions, and one for each hospital.
# The paper gives only the regions; the lists, capacities and floors are made up.
doctors:
  d1: [h1, h2, h3, h4]
  d2: [h1, h2, h4, h3]
  d3: [h2, h1, h3, h4]
  d4: [h1, h3, h2, h4]
  d5: [h1, h4, h2, h3]
hospitals:
  h1: {capacity: 3, ranking: [d2, d4, d1, d5, d3]}
  h2: {capacity: 2, ranking: [d1, d3, d5, d2, d4]}
  h3: {capacity: 2}
  h4: {capacity: 2}
regions:
  r1: {hospitals: [h1, h2], floor: 2}
  r2: {hospitals: [h3, h4], floor: 3}
  r3: {hospitals: [h1], floor: 1}
  r4: {hospitals: [h2], floor: 1}
  r5: {hospitals: [h3], floor: 1}
  r6: {hospitals: [h4], floor: 1}
