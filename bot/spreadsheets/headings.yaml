# What people call the columns of a roster and of dated paper forms, and the words in their cells.
# Case, spaces and punctuation do not count.
shared:
  - &patient_id "patient id|patient code|patient no|patient number|mrn|hospital number|\
    患者编号|病人编号|患者ID|病人ID|患者代码|住院号|病历号|病案号"
  - &any_id id|code|record id|编号|代码
  - &other_id 登记号|住院号码|住院编号|病案编号|病历号码
  - &study_id "medical record number|hospital no|study id|subject id|participant id|\
    门诊号|研究编号|受试者编号"
  - &patient patient|患者|病人
  - &name name|patient name|patient's name|full name|姓名|患者姓名|病人姓名|名字
  - &surname surname|last name|family name|姓|姓氏
  - &given_name given name|given names|first name|first names|forename|forenames|名

roster:
  id: [*patient_id]
  name: [*name]
  surname: [*surname]
  given_name: [*given_name]
  clinician: [clinician|doctor|therapist, 医生|医师|治疗师|主管医生|负责医生|医护人员|临床医生]
  language: [language|lang, 语言]
  timezone: [time zone|tz, 时区]
  admitted: [admitted|admission date|date of admission|admit date|admitted on, 入院日期]
  ward: [ward, 病区]
  discharged: [discharged|discharge|discharge date|date of discharge|home since, 出院日期|出院时间]
  phone:
    - phone|telephone|tel|phone number|phone no
    - contact number|patient phone|电话|联系电话|电话号码|联系方式|联络电话|患者电话
    - 病人电话|本人电话
  mobile:
    - mobile|mobile number|mobile phone|cell phone|手机|手机号|手机号码
    - 患者手机|手提电话
  email:
    - email|email address|邮箱|电子邮箱|电子邮件|电邮
  born:
    - date of birth|birth date|dob|born|出生日期|出生年月日|生日
  sex:
    - sex|gender|性别
  stroke:
    - date of stroke|stroke date|onset date|发病日期|发病时间|卒中日期|中风日期
  died:
    - date of death|death date|died on|date died|deceased date|date deceased
    - 死亡日期|死亡时间|去世日期|去世时间|过世日期|离世日期|病故日期|身故日期|往生日期
  communication:
    - communication|how they communicate|沟通方式|交流方式|沟通情况
  caregiver:
    - caregiver|carer|next of kin
    - emergency contact|family|caregiver name|carer name
    - next of kin name|emergency contact name
    - 家属|联系人|紧急联系人|照护者|照顾者|家属姓名|联系人姓名|紧急联系人姓名
    - 照护者姓名|照顾者姓名|家属1|家属1姓名|姓名（家属）
    - caregiver's name
  caregiver_relationship:
    - relationship|relation
    - relationship to the patient
    - relationship to patient
    - caregiver relationship|关系|与患者关系|与患者的关系|与病人关系|家属关系|联系人关系
  caregiver_phone:
    - caregiver phone|carer phone
    - next of kin phone
    - emergency contact phone|family phone
    - caregiver's phone|caregiver mobile|家属电话|家属手机|联系人电话|联系人手机
    - 紧急联系人电话|紧急联系人手机|照护者电话|照护者手机|照顾者电话|照顾者手机|家属联系电话|家属联系方式
    - 家属手机号|家属电话1|家属1电话|电话（家属）|联系电话（家属）
  caregiver_email:
    - caregiver email|家属邮箱|家属电邮|照护者邮箱|照护者电邮
  second_caregiver:
    - caregiver 2|caregiver 2 name|家属2|家属2姓名|家属姓名2
  second_caregiver_relationship:
    - relationship 2|关系2
  second_caregiver_phone:
    - caregiver 2 phone|家属2电话|家属电话2|备用电话
# Each list after the first counts only where no better column stands beside it.
roster_else:
  id: [*other_id]
  admitted: [admission|date admitted|admission time, 入院时间]
  ward: [ward name|discharge ward, 出院病区|病区名称]
  died: [died|dead|death|deceased|is deceased, 死亡|是否死亡|已故|是否去世]
roster_any:
  id: [*any_id]
  admitted: [住院日期|入院日]
  ward: [所在病区|当前病区|住院病区]
roster_last:
  id: [*patient]
  ward: [admission ward, 入院病区]
roster_beside:
  id: [*study_id]
  name: [*patient]
  ward: [病房]

forms:
  patient: [*patient_id]
  date: [date|form date|assessment date|date completed, 日期|填写日期|填表日期|评估日期|评定日期]
  respondent: [respondent|answered by|who answered|who|completed by, 回答者|回答人|填写人|填表人]
  time_point: [time point, 时间点|时点|评估时点|评定时点|随访时点|评估时间点|评定时间点|随访时间点]
  rater: [rater|rated by|assessor|assessed by, 评定者|评定人|评定人员|评估者|评估人|评估人员|评分者]
forms_else:
  patient: [*other_id]
  date: [visit date|date of assessment|date of visit, 随访日期|调查日期|测评日期|评估时间|评定时间]
# A survey tool's time of sending is the form's date.
forms_any:
  patient: [*patient]
  date: [started|timestamp|survey timestamp|completion time|submitted at|recorded date,
         提交答卷时间|提交时间|完成时间|填写时间|时间戳记|时间戳]
forms_last:
  patient: [*any_id]
forms_study:
  patient: [*study_id]
# A name is read only to check the ID.
forms_name:
  name: [*name]
  surname: [*surname]
  given_name: [*given_name]
forms_beside:
  name: [*patient]

languages:
  en: [English, 英语|英文]
  zh: [Chinese|Simplified Chinese|Mandarin, 中文|汉语|简体|简体中文|普通话]
  zh_hant: [Traditional Chinese, 繁体|繁体中文]
respondents:
  patient: [patient|the patient|self, 患者|病人|本人|患者本人]
  assisted: [assisted|with help|patient with help|the patient with help, 协助|患者有人协助]
  caregiver: [caregiver|a caregiver|carer|proxy, 照护者|照顾者|家属]
  clinician: [clinician|a clinician|doctor|therapist|nurse, 医生|治疗师|护士|医护人员]

sexes:
  female: [female|f|woman, 女|女性]
  male: [male|m|man, 男|男性]
  other: [other, 其他]

# In a column of deaths or of names.
nothing:
  nothing: [0|n|no|na|none|null|false|alive, 否|无|存活|健在|未死亡]
