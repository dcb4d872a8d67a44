# A made-up day camp. Each camper gets up to three activities in the week, one on each day.
name: Heron Lake camp, week 1
words: {doctor: camper, hospital: [activity, activities], region: group}
mechanism: max-points
points: [10, 6, 3, 1]       # what a 1st, 2nd, 3rd and 4th choice are worth
unlisted: unacceptable      # nobody is sent to an activity that she didn't list

doctors:                    # `canoe` and `kiln` stand for either of their days
  ada: [canoe, kiln, drama-wed, birds-tue]
  ben: [kiln, canoe, drama-wed, rope-wed]
  cem: [rope-wed, canoe, kiln, drama-wed]
  dia: [rope-wed, kiln, canoe, drama-wed]
  eli: [canoe, rope-wed, birds-tue, kiln]
  fay: [canoe, drama-wed, kiln]
  gus: [kiln, rope-wed, canoe]

posts:
  ada: 3
  ben: 3
  cem: 3
  dia: 3
  eli: {floor: 2, ceiling: 3}     # he must have at least two
  fay: 3
  gus: 2                          # he leaves early

hospitals:
  canoe-mon: {capacity: 3}
  kiln-mon: {capacity: 3}
  canoe-tue: {capacity: 3}
  kiln-tue: {capacity: 3}
  birds-tue: {capacity: 6, floor: 3, may_close: true}     # it runs with three, or not at all
  rope-wed: {capacity: 3}
  drama-wed: {capacity: 5, floor: 3}

regions:
  monday: {hospitals: [canoe-mon, kiln-mon], per_doctor: 1}
  tuesday: {hospitals: [canoe-tue, kiln-tue, birds-tue], per_doctor: 1}
  wednesday: {hospitals: [rope-wed, drama-wed], per_doctor: 1}
  canoe: {hospitals: [canoe-mon, canoe-tue], per_doctor: 1}
  kiln: {hospitals: [kiln-mon, kiln-tue], per_doctor: 1}

together: [[ada, ben]]
apart: [[cem, dia]]
