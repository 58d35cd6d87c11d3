# The made-up patients of `rehabot demo`. Each time is in days ago.
# An interview is its time, its flow and its answers. A word is a control, such as "back".
# `says` is typed at the end of that day's interview. `replies` and `calls` are the clinician's.
# `starts_in` is in days from now. The demo's clinician covers for the colleague, who is away.
patients:
  - name: {en: Alex Example, zh: 示例甲}
    age: 68
    role: patient
    weekly_since: 43
    interviews:
      - [44, background, 68 male 1000_to_3000 high_school married retired with_partner]
      - [42, checkin, 6 5 5]
      - [35, checkin, 5 5 4]
      - [30, phq9, 1 2 2 2 1 1 1 1 0]
      - [28, checkin, 4 3 4]
      - [21, checkin, 3 3 2]
      - [14, checkin, 3 2 2]
      - [7, checkin, 2 2 2]
      - [2.1, phq9, 0 1 1 1 0 2 back 1 1 0 0]
      - [0.3, checkin, 2 1 1]
    says:
      0.3:
        en: I walked to the market on my own today.
        zh: 今天我自己走到菜市场了。
  - name: {en: Bo Sample, zh: 示例乙}
    age: 57
    role: patient
    interviews:
      - [35, phq9, 1 1 1 1 0 0 1 0 0]
      - [28, checkin, 3 2 3]
      - [21, phq9, 1 1 2 1 1 1 1 0 0]
      - [14, checkin, 4 2 4]
      - [0.02, phq9, 2 3 2 2 2 2 1 1 1]
  - name: {en: Chris Placeholder, zh: 示例丙}
    age: 74
    role: caregiver
    protocol: stroke
    interviews:
      - [29, barthel, 5 0 0 5 5 5 5 5 5 0]
      - [22, checkin, 4 3 2]
      - [15, checkin, 4 4 3]
      - [12, mrs, 0 1]
      - [11, home, 0 0 1 0 1]
      - [8, barthel, 10 0 5 5 10 10 5 10 10 5]
      - [0.9, checkin, 5 8 3]
    says:
      0.9:
        en: The left shoulder hurts when we help with dressing.
        zh: 帮忙穿衣服的时候左肩会疼。
      15:
        en: Can we move the next visit to the afternoon?
        zh: 下次复诊可以改到下午吗？
    replies:
      14.8:
        en: Yes. I will ring you today to agree on a time.
        zh: 可以的，我今天给您打电话约时间。
    calls:
      14.75: [no_answer, {en: I will try again later., zh: 稍后再打。}]
      14.7: [spoke_to_caregiver, {en: Spoke to the daughter. The visit is moved., zh: 已和女儿通话，复诊时间已改。}]
  - name: {en: Dana Fictional, zh: 示例丁}
    age: 62
    role: patient
    enrolled_twice_as: WARD-17
    interviews:
      - [31, fss, 6 6 5 6 5 5 6 5 5]
      - [24, ssqol, 2 3 2 2 3 3 3 2 3 3 2 3]
      - [10, fss, 4 4 3 4 3 3 4 3 3]
      - [5, ssqol, 4 4 3 3 4 4 4 3 4 4 3 4]
      - [0.1, checkin, 3 3 3]
    says:
      0.1:
        en: I had a fall in the bathroom yesterday.
        zh: 我昨天在卫生间摔倒了。
  - name: {en: Eli Imaginary, zh: 示例戊}
    age: 49
    role: clinician
    interviews:
      - [26, icf30, 3 2 2 1 2 3 2 3 4 2 1 3]
      - [3, icf30, 1 2 1 0 1 2 1 2 2 1 0 1]
  - name: {en: Fran Made-Up, zh: 示例己}
    age: 71
    role: patient
    starts_in: 10
  - name: {en: Gale Pretend, zh: 示例庚}
    age: 66
    role: patient
    weekly_since: 27
    interviews:
      - [26, checkin, 4 2 3]
      - [19, checkin, 4 3 3]
  - name: {en: Harper Invented, zh: 示例辛}
    age: 59
    role: patient
    is_colleagues: true
    interviews:
      - [0.6, checkin, 2 3 2]
  - name: {en: Indy Notional, zh: 示例壬}
    age: 83
    role: caregiver
    died: 9
    interviews:
      - [33, checkin, 5 4 4]
  - name: {en: Jo Supposed, zh: 示例癸}
    age: 64
    role: clinician
    admitted: 2
    protocol: ward
