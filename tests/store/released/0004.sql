BEGIN TRANSACTION;
CREATE TABLE address (
	id INTEGER NOT NULL, 
	person_id INTEGER NOT NULL, 
	channel VARCHAR NOT NULL, 
	identifier VARCHAR NOT NULL, 
	blocked BOOLEAN NOT NULL, 
	focus INTEGER, 
	prompt VARCHAR, 
	prompt_at DATETIME, agreed_at DATETIME, declined_at DATETIME, 
	CONSTRAINT pk_address PRIMARY KEY (id), 
	CONSTRAINT fk_address_person_id FOREIGN KEY(person_id) REFERENCES person (id) ON DELETE CASCADE, 
	CONSTRAINT uq_address_channel_identifier UNIQUE (channel, identifier), 
	CONSTRAINT uq_address_person_id_channel UNIQUE (person_id, channel)
);
INSERT INTO "address" VALUES(1,1,'telegram','5000000001',0,4,NULL,NULL,NULL,NULL);
INSERT INTO "address" VALUES(2,2,'telegram','5000000002',0,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "address" VALUES(3,3,'telegram','5000000003',0,1,NULL,NULL,NULL,NULL);
INSERT INTO "address" VALUES(4,4,'telegram','5000000004',0,2,NULL,NULL,NULL,NULL);
INSERT INTO "address" VALUES(5,5,'telegram','5000000005',0,3,NULL,NULL,NULL,NULL);
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0004');
CREATE TABLE alert (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	patient_id INTEGER NOT NULL, 
	conversation_id INTEGER, 
	sitting_id INTEGER, 
	kind VARCHAR NOT NULL, 
	respondent VARCHAR NOT NULL, 
	words VARCHAR, 
	edition VARCHAR, 
	subject VARCHAR, 
	figure FLOAT, 
	safe_now VARCHAR, 
	has_company VARCHAR, 
	raised_at DATETIME NOT NULL, 
	sounded_at DATETIME, 
	repeat_at DATETIME, 
	escalated_at DATETIME, 
	acknowledged_at DATETIME, 
	acknowledged_by INTEGER, 
	closed_at DATETIME, 
	closed_by INTEGER, 
	closing_note VARCHAR, safety_replies JSON, 
	CONSTRAINT fk_alert_acknowledged_by FOREIGN KEY(acknowledged_by) REFERENCES clinician (id) ON DELETE SET NULL, 
	CONSTRAINT fk_alert_closed_by FOREIGN KEY(closed_by) REFERENCES clinician (id) ON DELETE SET NULL, 
	CONSTRAINT fk_alert_conversation_id FOREIGN KEY(conversation_id) REFERENCES conversation (id) ON DELETE SET NULL, 
	CONSTRAINT fk_alert_edition FOREIGN KEY(edition) REFERENCES edition (id), 
	CONSTRAINT fk_alert_patient_id FOREIGN KEY(patient_id) REFERENCES patient (id) ON DELETE CASCADE, 
	CONSTRAINT fk_alert_sitting_id FOREIGN KEY(sitting_id) REFERENCES sitting (id) ON DELETE SET NULL
);
INSERT INTO "alert" VALUES(1,1,1,1,'flag','patient',NULL,'604eb467a0540e8e','pain_score',8.0,NULL,NULL,'2026-03-05 02:01:10.000000',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'null');
INSERT INTO "alert" VALUES(2,2,2,2,'self_harm','patient',NULL,'ad2711c72b77c07c','phq9_9',1.0,'yes','yes','2026-03-05 02:02:00.000000','2026-03-05 02:02:00.000000',NULL,NULL,'2026-03-05 02:02:15.000000',NULL,'2026-03-05 02:02:15.000000',NULL,'Rang them; seen the same day.','[["safe_now","yes"],["has_company","yes"]]');
INSERT INTO "alert" VALUES(3,1,3,NULL,'emergency','caregiver','He has chest pain',NULL,NULL,NULL,NULL,NULL,'2026-03-05 02:03:45.000000','2026-03-05 02:03:45.000000','2026-03-05 02:18:45.000000',NULL,NULL,NULL,NULL,NULL,NULL,'null');
CREATE TABLE answer (
	id INTEGER NOT NULL, 
	sitting_id INTEGER NOT NULL, 
	question VARCHAR NOT NULL, 
	code VARCHAR NOT NULL, 
	raw VARCHAR, 
	respondent VARCHAR NOT NULL, 
	language VARCHAR NOT NULL, 
	channel VARCHAR NOT NULL, 
	at DATETIME NOT NULL, 
	source VARCHAR, 
	source_at DATETIME, 
	CONSTRAINT pk_answer PRIMARY KEY (id), 
	CONSTRAINT fk_answer_sitting_id FOREIGN KEY(sitting_id) REFERENCES sitting (id) ON DELETE CASCADE
);
INSERT INTO "answer" VALUES(1,1,'pain','2',NULL,'patient','en','telegram','2026-03-05 02:00:50.000000',NULL,NULL);
INSERT INTO "answer" VALUES(2,1,'pain','8','eight','patient','en','telegram','2026-03-05 02:01:00.000000',NULL,NULL);
INSERT INTO "answer" VALUES(3,2,'phq9_1','1',NULL,'patient','zh','telegram','2026-03-05 02:01:20.000000',NULL,NULL);
INSERT INTO "answer" VALUES(4,2,'phq9_2','2',NULL,'patient','zh','telegram','2026-03-05 02:01:25.000000',NULL,NULL);
INSERT INTO "answer" VALUES(5,2,'phq9_3','1',NULL,'patient','zh','telegram','2026-03-05 02:01:30.000000',NULL,NULL);
INSERT INTO "answer" VALUES(6,2,'phq9_4','2',NULL,'patient','zh','telegram','2026-03-05 02:01:35.000000',NULL,NULL);
INSERT INTO "answer" VALUES(7,2,'phq9_5','1',NULL,'patient','zh','telegram','2026-03-05 02:01:40.000000',NULL,NULL);
INSERT INTO "answer" VALUES(8,2,'phq9_6','2',NULL,'patient','zh','telegram','2026-03-05 02:01:45.000000',NULL,NULL);
INSERT INTO "answer" VALUES(9,2,'phq9_7','1',NULL,'patient','zh','telegram','2026-03-05 02:01:50.000000',NULL,NULL);
INSERT INTO "answer" VALUES(10,2,'phq9_8','1',NULL,'patient','zh','telegram','2026-03-05 02:01:55.000000',NULL,NULL);
INSERT INTO "answer" VALUES(11,2,'phq9_9','1',NULL,'patient','zh','telegram','2026-03-05 02:02:00.000000',NULL,NULL);
INSERT INTO "answer" VALUES(12,3,'barthel_1','0',NULL,'caregiver','en','telegram','2026-03-05 02:02:25.000000',NULL,NULL);
INSERT INTO "answer" VALUES(13,3,'barthel_2','5',NULL,'caregiver','en','telegram','2026-03-05 02:02:30.000000',NULL,NULL);
INSERT INTO "answer" VALUES(14,3,'barthel_3','0',NULL,'caregiver','en','telegram','2026-03-05 02:02:35.000000',NULL,NULL);
INSERT INTO "answer" VALUES(15,3,'barthel_4','5',NULL,'caregiver','en','telegram','2026-03-05 02:02:40.000000',NULL,NULL);
INSERT INTO "answer" VALUES(16,3,'barthel_5','0',NULL,'caregiver','en','telegram','2026-03-05 02:02:45.000000',NULL,NULL);
INSERT INTO "answer" VALUES(17,3,'barthel_6','5',NULL,'caregiver','en','telegram','2026-03-05 02:02:50.000000',NULL,NULL);
INSERT INTO "answer" VALUES(18,3,'barthel_7','0',NULL,'caregiver','en','telegram','2026-03-05 02:02:55.000000',NULL,NULL);
INSERT INTO "answer" VALUES(19,3,'barthel_8','5',NULL,'caregiver','en','telegram','2026-03-05 02:03:00.000000',NULL,NULL);
INSERT INTO "answer" VALUES(20,3,'barthel_9','0',NULL,'caregiver','en','telegram','2026-03-05 02:03:05.000000',NULL,NULL);
INSERT INTO "answer" VALUES(21,3,'barthel_10','5',NULL,'caregiver','en','telegram','2026-03-05 02:03:10.000000',NULL,NULL);
INSERT INTO "answer" VALUES(22,4,'barthel_1','0',NULL,'clinician','en','telegram','2026-03-05 02:03:30.000000',NULL,NULL);
INSERT INTO "answer" VALUES(23,4,'barthel_2','5',NULL,'clinician','en','telegram','2026-03-05 02:03:35.000000',NULL,NULL);
INSERT INTO "answer" VALUES(24,5,'fss_1','7',NULL,'patient','en','telegram','2026-03-05 02:03:55.000000',NULL,NULL);
INSERT INTO "answer" VALUES(25,5,'fss_2','6',NULL,'patient','en','telegram','2026-03-05 02:04:00.000000',NULL,NULL);
INSERT INTO "answer" VALUES(26,5,'fss_3','5',NULL,'patient','en','telegram','2026-03-05 02:04:05.000000',NULL,NULL);
CREATE TABLE assignment (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	patient_id INTEGER NOT NULL, 
	schedule_id INTEGER, 
	time_point VARCHAR NOT NULL, 
	flows JSON NOT NULL, 
	role VARCHAR, 
	conversation_id INTEGER, 
	status VARCHAR NOT NULL, 
	due_at DATETIME NOT NULL, 
	closed_at DATETIME, 
	prompts INTEGER NOT NULL, 
	prompt_at DATETIME, 
	prompted_at DATETIME, 
	retract_at DATETIME, 
	overdue_at DATETIME, 
	digest_at DATETIME, routes VARCHAR, 
	CONSTRAINT fk_assignment_conversation_id FOREIGN KEY(conversation_id) REFERENCES conversation (id) ON DELETE SET NULL, 
	CONSTRAINT fk_assignment_patient_id FOREIGN KEY(patient_id) REFERENCES patient (id) ON DELETE CASCADE, 
	CONSTRAINT fk_assignment_schedule_id FOREIGN KEY(schedule_id) REFERENCES schedule (id) ON DELETE SET NULL
);
INSERT INTO "assignment" VALUES(1,1,1,'0w','["pain"]',NULL,NULL,'done','2026-03-05 02:00:40.000000','2026-03-05 02:01:10.000000',1,NULL,NULL,NULL,NULL,NULL,'telegram');
INSERT INTO "assignment" VALUES(2,2,NULL,'','["phq9"]',NULL,NULL,'done','2026-03-05 02:01:10.000000','2026-03-05 02:02:15.000000',1,NULL,NULL,NULL,NULL,NULL,'telegram');
INSERT INTO "assignment" VALUES(3,1,NULL,'','["barthel"]','caregiver',NULL,'done','2026-03-05 02:02:15.000000','2026-03-05 02:03:15.000000',1,NULL,NULL,NULL,NULL,NULL,'telegram');
INSERT INTO "assignment" VALUES(4,2,NULL,'','["barthel"]','clinician',4,'cancelled','2026-03-05 02:03:20.000000','2026-03-05 02:03:40.000000',0,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "assignment" VALUES(5,1,NULL,'','["fss"]','patient',NULL,'open','2026-03-05 02:03:45.000000',NULL,1,'2026-03-06 02:00:00.000000',NULL,NULL,NULL,NULL,'telegram');
CREATE TABLE audio (
	id INTEGER NOT NULL, 
	recording_id INTEGER NOT NULL, 
	content BLOB NOT NULL, 
	CONSTRAINT pk_audio PRIMARY KEY (id), 
	CONSTRAINT fk_audio_recording_id FOREIGN KEY(recording_id) REFERENCES recording (id) ON DELETE CASCADE
);
CREATE TABLE auditentry (
	id INTEGER NOT NULL, 
	at DATETIME NOT NULL, 
	actor VARCHAR NOT NULL, 
	action VARCHAR NOT NULL, 
	patient_id INTEGER, 
	detail VARCHAR NOT NULL, 
	CONSTRAINT pk_auditentry PRIMARY KEY (id)
);
INSERT INTO "auditentry" VALUES(1,'2026-03-05 02:00:00.000000','','add_clinician',NULL,'doctor');
INSERT INTO "auditentry" VALUES(2,'2026-03-05 02:00:05.000000','','add_clinician',NULL,'head');
INSERT INTO "auditentry" VALUES(3,'2026-03-05 02:00:10.000000','','enrol',1,'');
INSERT INTO "auditentry" VALUES(4,'2026-03-05 02:00:10.000000','','enrol',2,'');
INSERT INTO "auditentry" VALUES(5,'2026-03-05 02:00:10.000000','','invite',1,'patient');
INSERT INTO "auditentry" VALUES(6,'2026-03-05 02:00:20.000000','','invite',2,'patient');
INSERT INTO "auditentry" VALUES(7,'2026-03-05 02:00:30.000000','','invite',1,'caregiver');
INSERT INTO "auditentry" VALUES(8,'2026-03-05 02:00:40.000000','','set_preferences',NULL,'doctor');
INSERT INTO "auditentry" VALUES(9,'2026-03-05 02:00:40.000000','','import_wording',NULL,'pain');
INSERT INTO "auditentry" VALUES(10,'2026-03-05 02:00:40.000000','','assign',1,'');
INSERT INTO "auditentry" VALUES(11,'2026-03-05 02:00:40.000000','','schedule',1,'');
INSERT INTO "auditentry" VALUES(12,'2026-03-05 02:00:40.000000','','schedule',2,'');
INSERT INTO "auditentry" VALUES(13,'2026-03-05 02:01:10.000000','','assign',2,'');
INSERT INTO "auditentry" VALUES(14,'2026-03-05 02:02:15.000000','','acknowledge_alert',2,'2');
INSERT INTO "auditentry" VALUES(15,'2026-03-05 02:02:15.000000','','close_alert',2,'2');
INSERT INTO "auditentry" VALUES(16,'2026-03-05 02:02:15.000000','','assign',1,'');
INSERT INTO "auditentry" VALUES(17,'2026-03-05 02:03:20.000000','doctor','assess',2,'');
INSERT INTO "auditentry" VALUES(18,'2026-03-05 02:03:45.000000','','assign',1,'');
CREATE TABLE caregiver (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	patient_id INTEGER NOT NULL, 
	name VARCHAR NOT NULL, 
	relationship VARCHAR NOT NULL, 
	phone VARCHAR, 
	email VARCHAR, 
	conversation_id INTEGER, route_choices JSON, 
	CONSTRAINT fk_caregiver_patient_id FOREIGN KEY(patient_id) REFERENCES patient (id) ON DELETE CASCADE, 
	CONSTRAINT fk_caregiver_conversation_id FOREIGN KEY(conversation_id) REFERENCES conversation (id) ON DELETE SET NULL
);
CREATE TABLE chatline (
	id INTEGER NOT NULL, 
	conversation_id INTEGER NOT NULL, 
	kind VARCHAR NOT NULL, 
	html VARCHAR NOT NULL, 
	at DATETIME NOT NULL, 
	CONSTRAINT pk_chatline PRIMARY KEY (id), 
	CONSTRAINT fk_chatline_conversation_id FOREIGN KEY(conversation_id) REFERENCES conversation (id) ON DELETE CASCADE
);
CREATE TABLE "clinician" (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	handle VARCHAR NOT NULL, 
	name VARCHAR NOT NULL, 
	person_id INTEGER NOT NULL, 
	is_admin BOOLEAN NOT NULL, 
	active BOOLEAN NOT NULL, 
	password_hash VARCHAR, 
	backup_id INTEGER, 
	notify_url VARCHAR, 
	details_in_telegram BOOLEAN NOT NULL, 
	details_in_notifications BOOLEAN NOT NULL, 
	digest BOOLEAN NOT NULL, 
	back_at DATETIME, 
	cover_id INTEGER, phone VARCHAR, 
	CONSTRAINT fk_clinician_backup_id FOREIGN KEY(backup_id) REFERENCES clinician (id) ON DELETE SET NULL, 
	CONSTRAINT uq_clinician_handle UNIQUE (handle), 
	CONSTRAINT uq_clinician_person_id UNIQUE (person_id), 
	CONSTRAINT fk_clinician_person_id FOREIGN KEY(person_id) REFERENCES person (id), 
	CONSTRAINT fk_clinician_cover_id FOREIGN KEY(cover_id) REFERENCES clinician (id) ON DELETE SET NULL
);
INSERT INTO "clinician" VALUES(1,'doctor','Dr Example',1,0,1,NULL,2,NULL,1,0,0,NULL,NULL,NULL);
INSERT INTO "clinician" VALUES(2,'head','',2,1,1,NULL,NULL,NULL,1,0,0,NULL,NULL,NULL);
CREATE TABLE consent (
	id INTEGER NOT NULL, 
	conversation_id INTEGER NOT NULL, 
	version INTEGER NOT NULL, 
	given BOOLEAN NOT NULL, 
	language VARCHAR NOT NULL, 
	channel VARCHAR NOT NULL, 
	at DATETIME NOT NULL, 
	CONSTRAINT pk_consent PRIMARY KEY (id), 
	CONSTRAINT fk_consent_conversation_id FOREIGN KEY(conversation_id) REFERENCES conversation (id) ON DELETE CASCADE
);
INSERT INTO "consent" VALUES(1,1,2,1,'en','telegram','2026-03-05 02:00:20.000000');
INSERT INTO "consent" VALUES(2,2,2,1,'zh','telegram','2026-03-05 02:00:30.000000');
INSERT INTO "consent" VALUES(3,3,2,1,'en','telegram','2026-03-05 02:00:40.000000');
CREATE TABLE conversation (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	person_id INTEGER NOT NULL, 
	patient_id INTEGER NOT NULL, 
	role VARCHAR NOT NULL, 
	state JSON NOT NULL, 
	phase VARCHAR NOT NULL, 
	interview_id INTEGER, 
	sitting_id INTEGER, 
	shown_at DATETIME NOT NULL, 
	active_at DATETIME NOT NULL, 
	postponed_at DATETIME, 
	report_at DATETIME, 
	expires_at DATETIME, 
	pass_on_at DATETIME, 
	withdrawn_at DATETIME, 
	linked_at DATETIME NOT NULL, 
	revoked_at DATETIME, 
	bedside BOOLEAN NOT NULL, link_hashes JSON, route_choices JSON, 
	CONSTRAINT fk_conversation_patient_id FOREIGN KEY(patient_id) REFERENCES patient (id) ON DELETE CASCADE, 
	CONSTRAINT fk_conversation_person_id FOREIGN KEY(person_id) REFERENCES person (id) ON DELETE CASCADE
);
INSERT INTO "conversation" VALUES(1,3,1,'patient','{"language":"en","phase":"asking","screen":12,"consent":2,"terms":2,"request":{"editions":["d423b82ce2485e99"],"assignment":5},"form":{"answers":{"fss_1":"7","fss_2":"6","fss_3":"5"},"question":"fss_4"}}','asking',5,5,'2026-03-05 02:04:05.000000','2026-03-05 02:04:05.000000',NULL,'2026-03-05 03:04:05.000000','2026-03-12 02:03:55.000000',NULL,NULL,'2026-03-05 02:00:15.000000',NULL,0,'["caf8439749bbfaa752ab30d02bd7e74f05bf8bd5ee2c935082f22befdee1a4c4"]','null');
INSERT INTO "conversation" VALUES(2,4,2,'patient','{"language":"zh","phase":"done","screen":15,"consent":2,"terms":2,"watched":{"edition":"ad2711c72b77c07c","item":"phq9_9","rule":0,"screens":{"11":"asking","12":"safety","13":"company"}}}','done',NULL,NULL,'2026-03-05 02:02:15.000000','2026-03-05 02:02:15.000000',NULL,NULL,NULL,NULL,NULL,'2026-03-05 02:00:25.000000',NULL,0,'["09a7188f0dc96be742c067cf53c5b1ec63a825a6c262d3085e14bd371837b25c"]','null');
INSERT INTO "conversation" VALUES(3,5,1,'caregiver','{"language":"en","phase":"done","screen":14,"consent":2,"terms":2,"respondent":"caregiver"}','done',NULL,NULL,'2026-03-05 02:03:15.000000','2026-03-05 02:03:45.000000',NULL,NULL,NULL,NULL,NULL,'2026-03-05 02:00:35.000000',NULL,0,'["ef429aa450c5a0f5faddacfcfd2585946b47df2db5b64ad4518cab18e4e2fe19"]','null');
INSERT INTO "conversation" VALUES(4,1,2,'clinician','{"language":"en","phase":"stopped","screen":5,"terms":2,"respondent":"clinician"}','stopped',NULL,NULL,'2026-03-05 02:03:40.000000','2026-03-05 02:03:40.000000',NULL,NULL,NULL,NULL,NULL,'2026-03-05 02:03:20.000000',NULL,0,'null','null');
CREATE TABLE edition (
	id VARCHAR NOT NULL, 
	flow VARCHAR NOT NULL, 
	definition VARCHAR NOT NULL, 
	CONSTRAINT pk_edition PRIMARY KEY (id)
);
INSERT INTO "edition" VALUES('604eb467a0540e8e','pain','{"id":"pain","version":1,"wording":"Example wording","unworded":[["en","caregiver","Rehabot"],["en","clinician","Rehabot"],["zh","caregiver","Rehabot"],["zh","clinician","Rehabot"]],"title":{"en":"Pain","zh":"疼痛"},"name":{"en":"Pain","zh":"疼痛"},"intro":{"en":"One question about pain.","zh":"下面问问疼不疼，只有一题。"},"recall":{"en":"Over the last 2 days","zh":"最近两天"},"recall_days":2,"minutes":1,"better":"lower","not_assessed":true,"items":[{"id":"pain","kind":"rating","name":{"en":"Pain","zh":"疼痛"},"ask":{"en":"How much has it hurt?","zh":"有多疼？","caregiver":{"en":"How bad has the patient''s **pain** been?","zh":"患者**疼**得有多厉害？"}},"help":{"en":"Go by the question as it is written, and choose the nearest answer.","zh":"请按题目的字面意思，选最接近的答案。","caregiver":{"en":"Count pain anywhere in the body, above all pain that stays even at rest. Choose one number for the two days as a whole, thinking of how much it got in the way.","zh":"身上任何地方的疼都算，主要指安静不动时也一直有的疼。请想想它对生活的影响，给这两天选一个总的分数。"}},"icf":"b280","loinc":"72514-3","low":{"en":"No pain","zh":"一点也不疼"},"high":{"en":"Unbearable pain","zh":"疼得无法忍受"},"legend":{"en":"1–3: some pain; moving and sleep are fine\n4–6: disturbs moving and sleep; daily tasks still get done\n7–9: distressing; daily tasks cannot be done","zh":"1–3：有点疼，不影响活动和睡眠\n4–6：影响活动和睡眠，日常的事还能做\n7–9：很痛苦，日常的事做不了"}}],"scores":[{"id":"pain_score","name":{"en":"Rating","zh":"评分"},"rule":"sum","band_id":"pain_band","bands":[{"id":"none","at_least":0.0,"label":{"en":"none","zh":"无"}},{"id":"mild","at_least":1.0,"label":{"en":"mild","zh":"轻度"}},{"id":"moderate","at_least":4.0,"label":{"en":"moderate","zh":"中度"}},{"id":"severe","at_least":7.0,"label":{"en":"severe","zh":"重度"}},{"id":"complete","at_least":10.0,"label":{"en":"unbearable","zh":"无法忍受"}}],"loinc":"72514-3"}],"alerts":[{"score":"pain_score","at_least":7.0,"label":{"en":"Severe pain","zh":"重度疼痛"}}],"source":"ICF Clinical Functioning Assessment Manual (ICF-RS-17), category b280.","rights":"ICF is the copyright of the World Health Organization."}');
INSERT INTO "edition" VALUES('ad2711c72b77c07c','phq9','{"id":"phq9","version":1,"title":{"en":"Mood and wellbeing","zh":"心情和状态"},"name":{"en":"PHQ-9","zh":"PHQ-9"},"intro":{"en":"Nine questions about how you have been feeling. There are no right or wrong answers.","zh":"下面九个问题，想了解您最近的心情和状态。回答没有对错，照实选就好。","caregiver":{"en":"Nine questions about how the patient has been feeling. Go by what the patient has said and done.","zh":"下面九个问题，想了解患者最近的心情和状态。请按平时看到、听到的情况来选。"}},"recall":{"en":"Over the last 2 weeks","zh":"最近两周"},"recall_days":14,"minutes":3,"better":"lower","items":[{"id":"phq9_1","name":{"en":"Little interest","zh":"兴趣减退"},"ask":{"en":"How often were you troubled by finding it **hard to enjoy** things or **take an interest** in them?","zh":"您有没有因为做事**提不起兴趣**、**觉得没意思**而困扰？有多频繁？","caregiver":{"en":"How often was the patient troubled by finding it **hard to enjoy** things or **take an interest** in them?","zh":"患者有没有因为做事**提不起兴趣**、**觉得没意思**而困扰？有多频繁？"}},"help":{"en":"Think of things that are usually a pleasure, such as a chat, a meal or a hobby. This is about wanting to do them and enjoying them, even when the body cannot.","zh":"想想平时喜欢的事，比如聊天、吃饭或某个爱好。这里问的是想不想做、做了开不开心，不是身体能不能做。"},"loinc":"44250-9","options":[{"value":0,"label":{"en":"Not at all","zh":"完全没有"},"code":"0","also":["没有"],"loinc":"LA6568-5"},{"value":1,"label":{"en":"Several days","zh":"几天"},"code":"1","also":["有几天"],"loinc":"LA6569-3"},{"value":2,"label":{"en":"More than half the days","zh":"超过一半的天数"},"code":"2","also":["一半以上时间"],"loinc":"LA6570-1"},{"value":3,"label":{"en":"Nearly every day","zh":"几乎每天"},"code":"3","loinc":"LA6571-9"}]},{"id":"phq9_2","name":{"en":"Low mood","zh":"心情低落"},"ask":{"en":"How often were you troubled by feeling **low, depressed or without hope**?","zh":"您有没有因为**心情低落、消沉，或者觉得没有希望**而困扰？有多频繁？","caregiver":{"en":"How often was the patient troubled by feeling **low, depressed or without hope**?","zh":"患者有没有因为**心情低落、消沉，或者觉得没有希望**而困扰？有多频繁？"}},"help":{"en":"Any one of these counts, such as a sad, heavy day or a sense that nothing will get better.","zh":"有其中一种就算，比如心里难过、发沉，或者觉得不会好起来了。"},"loinc":"44255-8","options":[{"value":0,"label":{"en":"Not at all","zh":"完全没有"},"code":"0","also":["没有"],"loinc":"LA6568-5"},{"value":1,"label":{"en":"Several days","zh":"几天"},"code":"1","also":["有几天"],"loinc":"LA6569-3"},{"value":2,"label":{"en":"More than half the days","zh":"超过一半的天数"},"code":"2","also":["一半以上时间"],"loinc":"LA6570-1"},{"value":3,"label":{"en":"Nearly every day","zh":"几乎每天"},"code":"3","loinc":"LA6571-9"}]},{"id":"phq9_3","name":{"en":"Sleep trouble","zh":"睡眠不好"},"ask":{"en":"How often were you troubled by finding it **hard to get to sleep** or **stay asleep**, or by **sleeping too much**?","zh":"您有没有因为**睡不着、容易醒**，或者**睡得太多**而困扰？有多频繁？","caregiver":{"en":"How often was the patient troubled by finding it **hard to get to sleep** or **stay asleep**, or by **sleeping too much**?","zh":"患者有没有因为**睡不着、容易醒**，或者**睡得太多**而困扰？有多频繁？"}},"help":{"en":"Any one of these counts: lying awake, waking in the night or too early, or sleeping far longer than usual.","zh":"有其中一种就算：躺很久睡不着、半夜醒或醒得太早，或者睡得比平时多很多。"},"loinc":"44259-0","options":[{"value":0,"label":{"en":"Not at all","zh":"完全没有"},"code":"0","also":["没有"],"loinc":"LA6568-5"},{"value":1,"label":{"en":"Several days","zh":"几天"},"code":"1","also":["有几天"],"loinc":"LA6569-3"},{"value":2,"label":{"en":"More than half the days","zh":"超过一半的天数"},"code":"2","also":["一半以上时间"],"loinc":"LA6570-1"},{"value":3,"label":{"en":"Nearly every day","zh":"几乎每天"},"code":"3","loinc":"LA6571-9"}]},{"id":"phq9_4","name":{"en":"Low energy","zh":"疲倦乏力"},"ask":{"en":"How often were you troubled by being **tired** or **low on energy**?","zh":"您有没有因为觉得**累**、**没精神**而困扰？有多频繁？","caregiver":{"en":"How often was the patient troubled by being **tired** or **low on energy**?","zh":"患者有没有因为觉得**累**、**没精神**而困扰？有多频繁？"}},"help":{"en":"Either one counts: feeling worn out, or having little energy.","zh":"觉得疲倦，或者提不起精神，两种都算。"},"loinc":"44254-1","options":[{"value":0,"label":{"en":"Not at all","zh":"完全没有"},"code":"0","also":["没有"],"loinc":"LA6568-5"},{"value":1,"label":{"en":"Several days","zh":"几天"},"code":"1","also":["有几天"],"loinc":"LA6569-3"},{"value":2,"label":{"en":"More than half the days","zh":"超过一半的天数"},"code":"2","also":["一半以上时间"],"loinc":"LA6570-1"},{"value":3,"label":{"en":"Nearly every day","zh":"几乎每天"},"code":"3","loinc":"LA6571-9"}]},{"id":"phq9_5","name":{"en":"Appetite trouble","zh":"胃口改变"},"ask":{"en":"How often were you troubled by having **little appetite**, or **eating too much**?","zh":"您有没有因为**胃口不好**，或者**吃得太多**而困扰？有多频繁？","caregiver":{"en":"How often was the patient troubled by having **little appetite**, or **eating too much**?","zh":"患者有没有因为**胃口不好**，或者**吃得太多**而困扰？有多频繁？"}},"help":{"en":"Either one counts: not wanting to eat, or eating more than is needed.","zh":"不想吃东西，或者吃得过多，两种都算。"},"loinc":"44251-7","options":[{"value":0,"label":{"en":"Not at all","zh":"完全没有"},"code":"0","also":["没有"],"loinc":"LA6568-5"},{"value":1,"label":{"en":"Several days","zh":"几天"},"code":"1","also":["有几天"],"loinc":"LA6569-3"},{"value":2,"label":{"en":"More than half the days","zh":"超过一半的天数"},"code":"2","also":["一半以上时间"],"loinc":"LA6570-1"},{"value":3,"label":{"en":"Nearly every day","zh":"几乎每天"},"code":"3","loinc":"LA6571-9"}]},{"id":"phq9_6","name":{"en":"Low self-worth","zh":"自责自卑"},"ask":{"en":"How often were you troubled by **thinking badly of yourself**, feeling like a **failure**, or feeling you had **disappointed** yourself or your family?","zh":"您有没有因为**觉得自己不好、很失败**，或者觉得**辜负了自己或家人**而困扰？有多频繁？","caregiver":{"en":"How often was the patient troubled by **thinking badly of themselves**, feeling like a **failure**, or feeling they had **disappointed** themselves or their family?","zh":"患者有没有因为**觉得自己不好、很失败**，或者觉得**辜负了自己或家人**而困扰？有多频繁？"}},"help":{"en":"This is about the feeling, whether or not it is true. Self-blame and feeling useless both count.","zh":"这里问的是心里有没有这种感觉，不是说事实如此。责怪自己、觉得自己没用，都算。"},"loinc":"44258-2","options":[{"value":0,"label":{"en":"Not at all","zh":"完全没有"},"code":"0","also":["没有"],"loinc":"LA6568-5"},{"value":1,"label":{"en":"Several days","zh":"几天"},"code":"1","also":["有几天"],"loinc":"LA6569-3"},{"value":2,"label":{"en":"More than half the days","zh":"超过一半的天数"},"code":"2","also":["一半以上时间"],"loinc":"LA6570-1"},{"value":3,"label":{"en":"Nearly every day","zh":"几乎每天"},"code":"3","loinc":"LA6571-9"}]},{"id":"phq9_7","name":{"en":"Poor concentration","zh":"难以专心"},"ask":{"en":"How often were you troubled by finding it **hard to keep your mind on** something, like a newspaper or a TV programme?","zh":"您有没有因为**很难专心**（比如看报纸、看电视时走神）而困扰？有多频繁？","caregiver":{"en":"How often was the patient troubled by finding it **hard to keep their mind on** something, like a newspaper or a TV programme?","zh":"患者有没有因为**很难专心**（比如看报纸、看电视时走神）而困扰？有多频繁？"}},"help":{"en":"This is about the mind drifting or losing the thread. It is not about eyesight or hearing.","zh":"这里问的是容易走神、跟不上内容，不是眼睛看不清或耳朵听不清。"},"loinc":"44252-5","options":[{"value":0,"label":{"en":"Not at all","zh":"完全没有"},"code":"0","also":["没有"],"loinc":"LA6568-5"},{"value":1,"label":{"en":"Several days","zh":"几天"},"code":"1","also":["有几天"],"loinc":"LA6569-3"},{"value":2,"label":{"en":"More than half the days","zh":"超过一半的天数"},"code":"2","also":["一半以上时间"],"loinc":"LA6570-1"},{"value":3,"label":{"en":"Nearly every day","zh":"几乎每天"},"code":"3","loinc":"LA6571-9"}]},{"id":"phq9_8","name":{"en":"Slowed or restless","zh":"迟缓或不安"},"ask":{"en":"How often were you troubled by being **so slow** in movement or speech that others might notice, or **so restless** or fidgety that you moved about far more than normal?","zh":"您有没有因为动作或说话**慢得别人都看得出来**，或者**烦躁得坐不住**、比平时动得多很多而困扰？有多频繁？","caregiver":{"en":"How often was the patient troubled by being **so slow** in movement or speech that others might notice, or **so restless** or fidgety that they moved about far more than normal?","zh":"患者有没有因为动作或说话**慢得别人都看得出来**，或者**烦躁得坐不住**、比平时动得多很多而困扰？有多频繁？"}},"help":{"en":"Either one counts: being slowed down enough for someone to see it, or being unable to keep still.","zh":"两种情况有一种就算：慢得旁人能察觉，或者静不下来、总想动。"},"loinc":"44253-3","options":[{"value":0,"label":{"en":"Not at all","zh":"完全没有"},"code":"0","also":["没有"],"loinc":"LA6568-5"},{"value":1,"label":{"en":"Several days","zh":"几天"},"code":"1","also":["有几天"],"loinc":"LA6569-3"},{"value":2,"label":{"en":"More than half the days","zh":"超过一半的天数"},"code":"2","also":["一半以上时间"],"loinc":"LA6570-1"},{"value":3,"label":{"en":"Nearly every day","zh":"几乎每天"},"code":"3","loinc":"LA6571-9"}]},{"id":"phq9_9","name":{"en":"Death or self-harm thoughts","zh":"轻生或自伤念头"},"ask":{"en":"How often were you troubled by thoughts that **it would be better to be dead**, or of **harming yourself** in any way?","zh":"您有没有因为想到**还不如死了好**，或者有**伤害自己**的念头（不论哪种方式）而困扰？有多频繁？","caregiver":{"en":"How often was the patient troubled by thoughts, said or shown, that **it would be better to be dead**, or of **harming themselves** in any way?","zh":"患者有没有因为有**还不如死了好**或**伤害自己**的念头（不论哪种方式，说过或流露过都算）而困扰？有多频繁？"}},"help":{"en":"Everyone is asked this. Even a passing thought counts. If you have had one, your care team is told, so that they can help. If you are in danger now, call your local emergency number.","zh":"这个问题对每个人都会问。哪怕只是一闪而过的念头也算。如果有，我们会告诉医护人员，好让他们帮助您。如果您现在有危险，请马上拨打当地急救电话。","caregiver":{"en":"This is asked about every patient. Even a passing remark counts. If there has been one, the care team is told, so that they can help. If the patient is in danger now, stay with them and call the local emergency number.","zh":"这个问题对每位患者都会问。哪怕只是随口一说也算。如果有，我们会告诉医护人员，好让他们来帮忙。如果患者现在有危险，请陪在身边，并马上拨打当地急救电话。"}},"loinc":"44260-8","options":[{"value":0,"label":{"en":"Not at all","zh":"完全没有"},"code":"0","also":["没有"],"loinc":"LA6568-5"},{"value":1,"label":{"en":"Several days","zh":"几天"},"code":"1","also":["有几天"],"loinc":"LA6569-3"},{"value":2,"label":{"en":"More than half the days","zh":"超过一半的天数"},"code":"2","also":["一半以上时间"],"loinc":"LA6570-1"},{"value":3,"label":{"en":"Nearly every day","zh":"几乎每天"},"code":"3","loinc":"LA6571-9"}]}],"scores":[{"id":"phq9_total","name":{"en":"Total","zh":"总分"},"rule":"sum","missing":"prorate","max_missing":2,"band_id":"phq9_band","bands":[{"id":"minimal","at_least":0.0,"label":{"en":"minimal","zh":"无或极轻"}},{"id":"mild","at_least":5.0,"label":{"en":"mild","zh":"轻度"}},{"id":"moderate","at_least":10.0,"label":{"en":"moderate","zh":"中度"}},{"id":"moderately_severe","at_least":15.0,"label":{"en":"moderately severe","zh":"中重度"}},{"id":"severe","at_least":20.0,"label":{"en":"severe","zh":"重度"}}],"change":5.0,"loinc":"44261-6"}],"alerts":[{"item":"phq9_9","at_least":1.0,"kind":"self_harm","label":{"en":"Thoughts of death or self-harm","zh":"有轻生或自伤念头"}},{"score":"phq9_total","at_least":20.0,"label":{"en":"PHQ-9 of 20 or more","zh":"PHQ-9 达到 20 分或以上"}}],"loinc":"44249-1","source":"Patient Health Questionnaire-9 (PHQ-9). The change worth marking is from PMID 15550799.","rights":"The PHQ-9 is free to reproduce and translate."}');
INSERT INTO "edition" VALUES('a443ccba7e118354','barthel','{"id":"barthel","version":1,"title":{"en":"Daily self-care","zh":"日常自理"},"name":{"en":"Barthel Index","zh":"Barthel 指数"},"intro":{"en":"Ten questions about looking after yourself. Choose what you really did, not what you might be able to do.","zh":"下面十个问题，想了解您的日常自理情况。请按实际做到的来选，“也许能做到”的不算。","caregiver":{"en":"Ten questions about the patient''s self-care. Choose what the patient really did, not what they might be able to do.","zh":"下面十个问题，想了解患者的日常自理情况。请按患者实际做到的来选，“也许能做到”的不算。"}},"recall":{"en":"Over the last 2 days","zh":"最近两天"},"recall_days":2,"minutes":4,"better":"higher","respondents":["patient","caregiver","clinician"],"items":[{"id":"barthel_1","name":{"en":"Bowels","zh":"大便"},"ask":{"en":"How well could you **control your bowels**?","zh":"您能**控制大便**吗？","caregiver":{"en":"How well could the patient **control their bowels**?","zh":"患者能**控制大便**吗？"}},"help":{"en":"An accident means passing stool without meaning to. If someone has to give enemas, choose the first answer.","zh":"“没控制住”指不由自主地排了大便。如果需要别人帮忙灌肠，请选第一项。"},"loinc":"96759-6","options":[{"value":0,"label":{"en":"No control, or someone has to give enemas","zh":"控制不住，或需要别人帮忙灌肠"},"code":"0","also":["Incontinent","No control","失禁","控制不住"]},{"value":5,"label":{"en":"An accident now and then","zh":"偶尔没控制住"},"code":"5","also":["Occasional accident","Occasional accidents","偶尔失禁"]},{"value":10,"label":{"en":"Full control, no accidents","zh":"完全能控制"},"code":"10","also":["Continent","Full control","能控制"]}],"lettered":true},{"id":"barthel_2","name":{"en":"Bladder","zh":"小便"},"ask":{"en":"How well could you **control your bladder**?","zh":"您能**控制小便**吗？","caregiver":{"en":"How well could the patient **control their bladder**?","zh":"患者能**控制小便**吗？"}},"help":{"en":"A catheter is a tube that drains urine. If someone else has to look after it, choose the first answer. If it is managed with no help, go by whether there were leaks.","zh":"用导尿管、又需要别人来打理的，请选第一项。导尿管完全由本人打理的，按有没有漏尿来选。"},"loinc":"96760-4","options":[{"value":0,"label":{"en":"No control, or has a catheter and needs help with it","zh":"控制不住，或用导尿管且不能自己打理"},"code":"0","also":["Incontinent","No control","失禁","控制不住"]},{"value":5,"label":{"en":"An accident now and then","zh":"偶尔没控制住"},"code":"5","also":["Occasional accident","Occasional accidents","偶尔失禁"]},{"value":10,"label":{"en":"Full control, no accidents","zh":"完全能控制"},"code":"10","also":["Continent","Full control","能控制"]}],"lettered":true},{"id":"barthel_3","name":{"en":"Grooming","zh":"修饰"},"ask":{"en":"How did you manage **washing your face, combing your hair, brushing your teeth and shaving**?","zh":"您**洗脸、梳头、刷牙、刮胡子**，需要人帮忙吗？","caregiver":{"en":"How did the patient manage **washing their face, combing their hair, brushing their teeth and shaving**?","zh":"患者**洗脸、梳头、刷牙、刮胡子**，需要人帮忙吗？"}},"help":{"en":"Having the comb, toothbrush or razor laid out does not count as help. Leave out shaving if it does not apply.","zh":"别人把梳子、牙刷、剃须刀准备好，不算帮忙。不用刮胡子的，只看其他几样。"},"loinc":"96767-9","options":[{"value":0,"label":{"en":"Needs help with any of these","zh":"至少有一样需要人帮忙"},"code":"0","also":["Dependent","With help","依赖","需要","需要帮忙"]},{"value":5,"label":{"en":"Does them all alone, once the things are laid out","zh":"用品备好后，都能自己做"},"code":"5","also":["Independent","Independently","By myself","On my own","Without help","自理","能自理","独立","独立完成","不用帮忙","不需要帮忙"]}],"lettered":true},{"id":"barthel_4","name":{"en":"Bathing","zh":"洗澡"},"ask":{"en":"How did you manage a **bath or shower**?","zh":"您**洗澡**需要人帮忙吗？","caregiver":{"en":"How did the patient manage a **bath or shower**?","zh":"患者**洗澡**需要人帮忙吗？"}},"help":{"en":"Showering alone counts the same as bathing alone. If there was neither in these two days, go by the last time.","zh":"能自己淋浴和能自己盆浴一样算。如果这两天没洗澡，就按最近一次来答。"},"loinc":"83181-8","options":[{"value":0,"label":{"en":"Needs help","zh":"需要人帮忙"},"code":"0","also":["Dependent","With help","依赖","需要","需要帮忙"]},{"value":5,"label":{"en":"Bathes or showers alone","zh":"能自己洗，盆浴或淋浴都算"},"code":"5","also":["Independent","Independently","By myself","On my own","Without help","自理","能自理","独立","独立完成","不用帮忙","不需要帮忙"]}],"lettered":true},{"id":"barthel_5","name":{"en":"Toilet use","zh":"如厕"},"ask":{"en":"How did you manage **using the toilet**?","zh":"您**上厕所**需要人帮忙吗？","caregiver":{"en":"How did the patient manage **using the toilet**?","zh":"患者**上厕所**需要人帮忙吗？"}},"help":{"en":"Think of every step: sitting down, getting up, pulling clothes down and up, and wiping.","zh":"请把每一步都算上：坐下、起身、脱穿裤子和擦干净。"},"loinc":"83183-4","options":[{"value":0,"label":{"en":"Relies on someone for all of it","zh":"全靠别人"},"code":"0","also":["Fully dependent","Totally dependent","完全依赖","完全靠别人"]},{"value":5,"label":{"en":"Does part alone, with help for the rest","zh":"自己能做一部分，其余要人帮"},"code":"5","also":["Some help","Needs some help","需要部分帮助"]},{"value":10,"label":{"en":"Does it all alone: sitting down, getting up, clothes and wiping","zh":"坐下、起身、脱穿裤子、擦干净，都能自己做"},"code":"10","also":["Independent","Independently","By myself","On my own","Without help","自理","能自理","独立","独立完成","不用帮忙","不需要帮忙"]}],"lettered":true},{"id":"barthel_6","name":{"en":"Feeding","zh":"进食"},"ask":{"en":"How did you manage **eating**?","zh":"您**吃饭**需要人帮忙吗？","caregiver":{"en":"How did the patient manage **eating**?","zh":"患者**吃饭**需要人帮忙吗？"}},"help":{"en":"Someone else may cook and serve. If the food has to be made softer, mashed or thickened, choose the middle answer even when it is eaten alone.","zh":"饭菜可以由别人做好端来。如果食物必须做软、打成糊或加稠，即使能自己吃，也请选中间一项。"},"loinc":"83184-2","options":[{"value":0,"label":{"en":"Cannot eat without being fed","zh":"不能自己吃，要人喂"},"code":"0","also":["Unable","Has to be fed","要人喂"]},{"value":5,"label":{"en":"Needs some help, such as to cut food or spread butter, or needs food made soft, mashed or thickened","zh":"要人帮一些（如切小块、抹黄油），或食物要做软、打成糊或加稠"},"code":"5","also":["Some help","Needs some help","Modified diet","需要部分帮助"]},{"value":10,"label":{"en":"Eats ordinary food with no help","zh":"能自己吃普通饭菜"},"code":"10"}],"lettered":true},{"id":"barthel_7","name":{"en":"Dressing","zh":"穿衣"},"ask":{"en":"How did you manage **getting dressed**?","zh":"您**穿衣服**需要人帮忙吗？","caregiver":{"en":"How did the patient manage **getting dressed**?","zh":"患者**穿衣服**需要人帮忙吗？"}},"help":{"en":"Count clothes and shoes, with their fastenings. If only the buttons, zips or laces need help, choose the middle answer.","zh":"衣服、鞋子都算。如果只是扣扣子、拉拉链或系鞋带要人帮，请选中间一项。"},"loinc":"83182-6","options":[{"value":0,"label":{"en":"Relies on someone for most or all of it","zh":"大部分或全部靠别人"},"code":"0","also":["Fully dependent","Totally dependent","完全依赖","完全靠别人"]},{"value":5,"label":{"en":"Does about half or more alone, with help for the rest","zh":"自己能做一半左右或更多，其余要人帮"},"code":"5"},{"value":10,"label":{"en":"Dresses alone, even buttons, zips and laces","zh":"都能自己穿，扣子、拉链、鞋带也行"},"code":"10","also":["Independent","Independently","By myself","On my own","Without help","自理","能自理","独立","独立完成","不用帮忙","不需要帮忙"]}],"lettered":true},{"id":"barthel_8","name":{"en":"Transfers","zh":"床椅转移"},"ask":{"en":"How did you **get from the bed to a chair and back**?","zh":"您**从床上挪到椅子上，再回到床上**，需要人帮忙吗？","caregiver":{"en":"How did the patient **get from the bed to a chair and back**?","zh":"患者**从床上挪到椅子上，再回到床上**，需要人帮忙吗？"}},"help":{"en":"A wheelchair counts as a chair. Go by how much help is needed: being lifted or held up is a lot of help, even from one person.","zh":"轮椅也算椅子。主要看帮了多少：只要得用力抱或架，哪怕只有一个人帮，也算大量帮助。"},"loinc":"83185-9","options":[{"value":0,"label":{"en":"Cannot do it, and cannot sit steadily","zh":"做不到，也坐不稳"},"code":"0"},{"value":5,"label":{"en":"Can sit, but needs a lot of hands-on help from one or two people","zh":"能坐稳，但要一个或两个人出力，需大量帮助"},"code":"5","also":["Major help","大量帮助","需要大量帮助"]},{"value":10,"label":{"en":"Needs a little help: a steadying hand or reminders","zh":"只需少量帮助，扶一把或口头提醒就行"},"code":"10","also":["Minor help","A little help","少量帮助","需要少量帮助"]},{"value":15,"label":{"en":"Does it alone","zh":"能自己完成"},"code":"15","also":["Independent","Independently","By myself","On my own","Without help","自理","能自理","独立","独立完成","不用帮忙","不需要帮忙"]}],"lettered":true},{"id":"barthel_9","name":{"en":"Mobility","zh":"平地行走"},"ask":{"en":"How did you **get about on level ground**, for **45 metres** (50 yards)? Working a wheelchair yourself counts.","zh":"在平地上，您能**走 45 米**吗？是怎么走的？自己操作轮椅也算。","caregiver":{"en":"How did the patient **get about on level ground**, for **45 metres** (50 yards)? Working a wheelchair themselves counts.","zh":"在平地上，患者能**走 45 米**吗？是怎么走的？自己操作轮椅也算。"}},"help":{"en":"Exactly 45 metres counts; it is nearly the length of two tennis courts. Any walking aid is allowed, including a walker with wheels. Being pushed in a wheelchair does not count.","zh":"正好 45 米也算，大约是一个半篮球场的长度。可以用任何助行工具，带轮子的助行器也可以。坐轮椅由别人推的不算。"},"loinc":"83186-7","options":[{"value":0,"label":{"en":"Cannot get about, or manages less than 45 m","zh":"不能移动，或不到 45 米"},"code":"0"},{"value":5,"label":{"en":"Goes 45 m or more in a wheelchair with no help, turning corners too","zh":"自己操作轮椅走 45 米或更远，也能转弯"},"code":"5"},{"value":10,"label":{"en":"Walks 45 m or more with one person supporting or prompting","zh":"有一个人搀扶或口头指导，能走 45 米或更远"},"code":"10"},{"value":15,"label":{"en":"Walks 45 m or more alone; a stick or any other aid is fine","zh":"自己能走 45 米或更远，可以用拐杖等任何助行工具"},"code":"15"}],"lettered":true},{"id":"barthel_10","name":{"en":"Stairs","zh":"上下楼梯"},"ask":{"en":"How did you manage **going up and down stairs**? If you had no stairs to use, how would you manage?","zh":"您**上下楼梯**需要人帮忙吗？没有楼梯可走的，请估计一下。","caregiver":{"en":"How did the patient manage **going up and down stairs**? If they had no stairs to use, how would they manage?","zh":"患者**上下楼梯**需要人帮忙吗？没有楼梯可走的，请估计一下。"}},"help":{"en":"Using a handrail or a stick still counts as alone, unless someone else has to carry the stick or frame. With no stairs to use, go by the last time since the stroke, or by what would be needed. Do not try it now.","zh":"扶栏杆、拄拐杖仍然算自己完成；但如果要别人帮着拿拐杖或助行器，就算需要帮忙。没有楼梯可走的，按生病后最近一次的情况或估计来选，不用现在去试。"},"loinc":"96758-8","options":[{"value":0,"label":{"en":"Cannot use stairs","zh":"不能上下楼梯"},"code":"0","also":["Unable","不能"]},{"value":5,"label":{"en":"Needs someone to prompt, support or carry a walking aid","zh":"要人提醒、搀扶，或帮着拿助行工具"},"code":"5","also":["Needs help","With help","需要帮忙"]},{"value":10,"label":{"en":"Goes up and down alone","zh":"能自己上下"},"code":"10","also":["Independent","Independently","By myself","On my own","Without help","自理","能自理","独立","独立完成","不用帮忙","不需要帮忙"]}],"lettered":true}],"scores":[{"id":"barthel_total","name":{"en":"Total","zh":"总分"},"rule":"sum","band_id":"barthel_band","bands":[{"id":"extremely_severe","at_least":0.0,"label":{"en":"extremely severe impairment","zh":"极重度受损"}},{"id":"severe","at_least":21.0,"label":{"en":"severe impairment","zh":"重度受损"}},{"id":"moderate","at_least":41.0,"label":{"en":"moderate impairment","zh":"中度受损"}},{"id":"mild","at_least":61.0,"label":{"en":"mild impairment","zh":"轻度受损"}},{"id":"intact","at_least":100.0,"label":{"en":"intact","zh":"自理能力完好"}}],"change":20.0,"loinc":"96761-2"}],"loinc":"96762-0","source":"Barthel Index. The change worth marking is the first step of 5 above the detectable change of 16.2 (PMID 32903114).","rights":"Modifying the Barthel Index or using it commercially needs the permission of the Maryland State Medical Society, through Mapi."}');
INSERT INTO "edition" VALUES('d423b82ce2485e99','fss','{"id":"fss","version":1,"title":{"en":"Tiredness","zh":"疲劳"},"name":{"en":"Fatigue (FSS)","zh":"疲劳（FSS）"},"intro":{"en":"Nine statements about tiredness. For each, choose how much you agree. Here **1 is completely disagree** and **7 is fully agree**.","zh":"下面有九句关于疲劳的话，请看看您有多同意。这一组里，**1 是完全不同意**，**7 是完全同意**。","caregiver":{"en":"Nine statements about the patient''s tiredness. For each, choose how well it fits. Here **1 is completely disagree** and **7 is fully agree**.","zh":"下面有九句关于患者疲劳的话，请按患者的情况选出同意的程度。这一组里，**1 是完全不同意**，**7 是完全同意**。"}},"recall":{"en":"Think of the last week. How much do you agree?","zh":"想想最近一周，您同意这句话吗？","caregiver":{"en":"Think of the patient''s last week. Agree or disagree?","zh":"想想患者最近一周的情况，同意这句话吗？"}},"recall_days":7,"minutes":3,"better":"lower","items":[{"id":"fss_1","name":{"en":"Less motivation","zh":"动力下降"},"ask":{"en":"When I am tired, I have **less drive** to do things.","zh":"一累，我做事的**劲头就小了**。","caregiver":{"en":"When tired, the patient has **less drive** to do things.","zh":"一累，患者做事的**劲头就小了**。"}},"help":{"en":"Agree if tiredness weakens the wish to start things or carry on with them. The wish need not be gone altogether.","zh":"如果累的时候不那么想做事，就选同意。不一定要到什么都不想做的程度。"},"options":[{"value":1,"label":{"en":"Completely disagree","zh":"完全不同意"},"code":"1"},{"value":2,"label":{"en":"Disagree","zh":"不同意"},"code":"2"},{"value":3,"label":{"en":"Slightly disagree","zh":"有点儿不同意"},"code":"3","also":["有点不同意"]},{"value":4,"label":{"en":"Neutral","zh":"中立"},"code":"4"},{"value":5,"label":{"en":"Slightly agree","zh":"有点儿同意"},"code":"5","also":["有点同意"]},{"value":6,"label":{"en":"Agree","zh":"同意"},"code":"6"},{"value":7,"label":{"en":"Fully agree","zh":"完全同意"},"code":"7","also":["Completely agree"]}]},{"id":"fss_2","name":{"en":"Tired by exercise","zh":"运动后疲劳"},"ask":{"en":"**Exercising** makes me tired.","zh":"**运动**会让我觉得累。","caregiver":{"en":"**Exercising** makes the patient tired.","zh":"**运动**会让患者觉得累。"}},"help":{"en":"Any exercise counts, including a walk or rehabilitation exercises. Agree if it brings tiredness on.","zh":"什么运动都算，包括散步和康复训练。如果运动会带来疲劳，就选同意。"},"options":[{"value":1,"label":{"en":"Completely disagree","zh":"完全不同意"},"code":"1"},{"value":2,"label":{"en":"Disagree","zh":"不同意"},"code":"2"},{"value":3,"label":{"en":"Slightly disagree","zh":"有点儿不同意"},"code":"3","also":["有点不同意"]},{"value":4,"label":{"en":"Neutral","zh":"中立"},"code":"4"},{"value":5,"label":{"en":"Slightly agree","zh":"有点儿同意"},"code":"5","also":["有点同意"]},{"value":6,"label":{"en":"Agree","zh":"同意"},"code":"6"},{"value":7,"label":{"en":"Fully agree","zh":"完全同意"},"code":"7","also":["Completely agree"]}]},{"id":"fss_3","name":{"en":"Tires easily","zh":"容易累"},"ask":{"en":"I **get tired quickly**, even after a small effort.","zh":"我**动不动就累**。","caregiver":{"en":"The patient **gets tired quickly**, even after a small effort.","zh":"患者**动不动就累**。"}},"help":{"en":"Agree if even a small effort of body or mind is tiring.","zh":"如果稍微用点力、费点神就觉得累，就选同意。"},"options":[{"value":1,"label":{"en":"Completely disagree","zh":"完全不同意"},"code":"1"},{"value":2,"label":{"en":"Disagree","zh":"不同意"},"code":"2"},{"value":3,"label":{"en":"Slightly disagree","zh":"有点儿不同意"},"code":"3","also":["有点不同意"]},{"value":4,"label":{"en":"Neutral","zh":"中立"},"code":"4"},{"value":5,"label":{"en":"Slightly agree","zh":"有点儿同意"},"code":"5","also":["有点同意"]},{"value":6,"label":{"en":"Agree","zh":"同意"},"code":"6"},{"value":7,"label":{"en":"Fully agree","zh":"完全同意"},"code":"7","also":["Completely agree"]}]},{"id":"fss_4","name":{"en":"Physical activity affected","zh":"影响身体活动"},"ask":{"en":"Tiredness gets in the way of **what my body can do**.","zh":"因为累，我的**身体活动**受到影响。","caregiver":{"en":"Tiredness gets in the way of **what the patient''s body can do**.","zh":"因为累，患者的**身体活动**受到影响。"}},"help":{"en":"Think of moving, walking or lifting. Agree if tiredness makes these harder.","zh":"想想起身、走路、拿东西这些活动。如果疲劳让这些事变难了，就选同意。"},"options":[{"value":1,"label":{"en":"Completely disagree","zh":"完全不同意"},"code":"1"},{"value":2,"label":{"en":"Disagree","zh":"不同意"},"code":"2"},{"value":3,"label":{"en":"Slightly disagree","zh":"有点儿不同意"},"code":"3","also":["有点不同意"]},{"value":4,"label":{"en":"Neutral","zh":"中立"},"code":"4"},{"value":5,"label":{"en":"Slightly agree","zh":"有点儿同意"},"code":"5","also":["有点同意"]},{"value":6,"label":{"en":"Agree","zh":"同意"},"code":"6"},{"value":7,"label":{"en":"Fully agree","zh":"完全同意"},"code":"7","also":["Completely agree"]}]},{"id":"fss_5","name":{"en":"Frequent problems","zh":"常带来麻烦"},"ask":{"en":"Being tired **often gives me trouble**.","zh":"疲劳**经常给我添麻烦**。","caregiver":{"en":"Being tired **often gives the patient trouble**.","zh":"疲劳**经常给患者添麻烦**。"}},"help":{"en":"Any kind of problem counts, such as a plan dropped or a task left undone. Agree if it happens often.","zh":"哪方面的麻烦都算，比如计划取消了、事情没做完。如果经常这样，就选同意。"},"options":[{"value":1,"label":{"en":"Completely disagree","zh":"完全不同意"},"code":"1"},{"value":2,"label":{"en":"Disagree","zh":"不同意"},"code":"2"},{"value":3,"label":{"en":"Slightly disagree","zh":"有点儿不同意"},"code":"3","also":["有点不同意"]},{"value":4,"label":{"en":"Neutral","zh":"中立"},"code":"4"},{"value":5,"label":{"en":"Slightly agree","zh":"有点儿同意"},"code":"5","also":["有点同意"]},{"value":6,"label":{"en":"Agree","zh":"同意"},"code":"6"},{"value":7,"label":{"en":"Fully agree","zh":"完全同意"},"code":"7","also":["Completely agree"]}]},{"id":"fss_6","name":{"en":"Cannot keep going","zh":"难以持续活动"},"ask":{"en":"Tiredness stops me from **staying physically active for long**.","zh":"因为累，我**没法长时间活动身体**。","caregiver":{"en":"Tiredness stops the patient from **staying physically active for long**.","zh":"因为累，患者**没法长时间活动身体**。"}},"help":{"en":"This is about keeping going. Agree if tiredness cuts physical activity short.","zh":"这里问的是能不能坚持下去。如果因为累，活动一会儿就得停，就选同意。"},"options":[{"value":1,"label":{"en":"Completely disagree","zh":"完全不同意"},"code":"1"},{"value":2,"label":{"en":"Disagree","zh":"不同意"},"code":"2"},{"value":3,"label":{"en":"Slightly disagree","zh":"有点儿不同意"},"code":"3","also":["有点不同意"]},{"value":4,"label":{"en":"Neutral","zh":"中立"},"code":"4"},{"value":5,"label":{"en":"Slightly agree","zh":"有点儿同意"},"code":"5","also":["有点同意"]},{"value":6,"label":{"en":"Agree","zh":"同意"},"code":"6"},{"value":7,"label":{"en":"Fully agree","zh":"完全同意"},"code":"7","also":["Completely agree"]}]},{"id":"fss_7","name":{"en":"Duties affected","zh":"影响分内的事"},"ask":{"en":"Tiredness makes it harder to do some of my **duties**, the things I am **responsible for**.","zh":"因为累，有些**该我做、该我负责的事**不容易做好。","caregiver":{"en":"Tiredness makes it harder for the patient to do some of their **duties**, the things they are **responsible for**.","zh":"因为累，有些**该患者做、该患者负责的事**不容易做好。"}},"help":{"en":"Duties at home count as well as those at work, such as chores or looking after someone.","zh":"不只是上班，家里的责任也算，比如做家务、照顾家人。"},"options":[{"value":1,"label":{"en":"Completely disagree","zh":"完全不同意"},"code":"1"},{"value":2,"label":{"en":"Disagree","zh":"不同意"},"code":"2"},{"value":3,"label":{"en":"Slightly disagree","zh":"有点儿不同意"},"code":"3","also":["有点不同意"]},{"value":4,"label":{"en":"Neutral","zh":"中立"},"code":"4"},{"value":5,"label":{"en":"Slightly agree","zh":"有点儿同意"},"code":"5","also":["有点同意"]},{"value":6,"label":{"en":"Agree","zh":"同意"},"code":"6"},{"value":7,"label":{"en":"Fully agree","zh":"完全同意"},"code":"7","also":["Completely agree"]}]},{"id":"fss_8","name":{"en":"Among three worst symptoms","zh":"疲劳居症状前三"},"ask":{"en":"Of all my symptoms, tiredness is **one of the three** that limit me most.","zh":"在最妨碍我生活的症状里，疲劳**排在前三位**。","caregiver":{"en":"Of all the patient''s symptoms, tiredness is **one of the three** that limit them most.","zh":"在最妨碍患者生活的症状里，疲劳**排在前三位**。"}},"help":{"en":"Think of the three symptoms that get in the way most. Agree if tiredness is one of them.","zh":"先想想最妨碍生活的三个症状。如果其中有疲劳，就选同意。"},"options":[{"value":1,"label":{"en":"Completely disagree","zh":"完全不同意"},"code":"1"},{"value":2,"label":{"en":"Disagree","zh":"不同意"},"code":"2"},{"value":3,"label":{"en":"Slightly disagree","zh":"有点儿不同意"},"code":"3","also":["有点不同意"]},{"value":4,"label":{"en":"Neutral","zh":"中立"},"code":"4"},{"value":5,"label":{"en":"Slightly agree","zh":"有点儿同意"},"code":"5","also":["有点同意"]},{"value":6,"label":{"en":"Agree","zh":"同意"},"code":"6"},{"value":7,"label":{"en":"Fully agree","zh":"完全同意"},"code":"7","also":["Completely agree"]}]},{"id":"fss_9","name":{"en":"Work, family or social life affected","zh":"影响工作家庭社交"},"ask":{"en":"Tiredness gets in the way of my **job, home life or time with others**.","zh":"因为累，我的**工作、家庭生活或与人来往**受到影响。","caregiver":{"en":"Tiredness gets in the way of the patient''s **job, home life or time with others**.","zh":"因为累，患者的**工作、家庭生活或与人来往**受到影响。"}},"help":{"en":"One of the three is enough: work, life with the family, or seeing friends and neighbours.","zh":"工作、和家人相处、和亲友邻居来往，有一方面受影响就算。"},"options":[{"value":1,"label":{"en":"Completely disagree","zh":"完全不同意"},"code":"1"},{"value":2,"label":{"en":"Disagree","zh":"不同意"},"code":"2"},{"value":3,"label":{"en":"Slightly disagree","zh":"有点儿不同意"},"code":"3","also":["有点不同意"]},{"value":4,"label":{"en":"Neutral","zh":"中立"},"code":"4"},{"value":5,"label":{"en":"Slightly agree","zh":"有点儿同意"},"code":"5","also":["有点同意"]},{"value":6,"label":{"en":"Agree","zh":"同意"},"code":"6"},{"value":7,"label":{"en":"Fully agree","zh":"完全同意"},"code":"7","also":["Completely agree"]}]}],"scores":[{"id":"fss_sum","name":{"en":"Total","zh":"总分"},"rule":"sum"},{"id":"fss_mean","name":{"en":"Mean","zh":"平均分"},"rule":"mean","band_id":"fss_band","bands":[{"id":"not_fatigued","at_least":1.0,"label":{"en":"not fatigued","zh":"无明显疲劳"}},{"id":"fatigued","at_least":4.0,"label":{"en":"fatigued","zh":"有疲劳"}}],"change":1.9,"headline":true}],"source":"Fatigue Severity Scale (FSS). The change worth marking is a detectable change measured in multiple sclerosis.","rights":"The FSS is the copyright of Lauren Krupp."}');
CREATE TABLE fact (
	name VARCHAR NOT NULL, 
	value VARCHAR NOT NULL, 
	CONSTRAINT pk_fact PRIMARY KEY (name)
);
INSERT INTO "fact" VALUES('export_key','b36aadf49168211886b75c2dfc84fcdc538b12baf8f50b638036c38c398aadf0');
CREATE TABLE formercode (
	id INTEGER NOT NULL, 
	patient_id INTEGER NOT NULL, 
	code VARCHAR NOT NULL, 
	CONSTRAINT pk_formercode PRIMARY KEY (id), 
	CONSTRAINT fk_formercode_patient_id FOREIGN KEY(patient_id) REFERENCES patient (id) ON DELETE CASCADE, 
	CONSTRAINT uq_formercode_code UNIQUE (code)
);
CREATE TABLE inbox (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	update_id BIGINT NOT NULL, 
	checksum BIGINT NOT NULL, 
	chat_id BIGINT, 
	payload VARCHAR NOT NULL, 
	status VARCHAR NOT NULL, 
	attempts INTEGER NOT NULL, 
	received_at DATETIME NOT NULL, 
	not_before DATETIME NOT NULL, 
	CONSTRAINT uq_inbox_update_id_checksum UNIQUE (update_id, checksum)
);
CREATE TABLE interview (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	patient_id INTEGER NOT NULL, 
	conversation_id INTEGER, 
	assignment_id INTEGER, 
	editions JSON NOT NULL, 
	started_at DATETIME NOT NULL, 
	ended_at DATETIME, 
	reported_at DATETIME, 
	seen_at DATETIME, 
	worse BOOLEAN NOT NULL, 
	remind_at DATETIME, 
	digest_at DATETIME, entered_by VARCHAR, entry_key VARCHAR, 
	CONSTRAINT fk_interview_assignment_id FOREIGN KEY(assignment_id) REFERENCES assignment (id) ON DELETE SET NULL, 
	CONSTRAINT fk_interview_conversation_id FOREIGN KEY(conversation_id) REFERENCES conversation (id) ON DELETE SET NULL, 
	CONSTRAINT fk_interview_patient_id FOREIGN KEY(patient_id) REFERENCES patient (id) ON DELETE CASCADE
);
INSERT INTO "interview" VALUES(1,1,1,1,'["604eb467a0540e8e"]','2026-03-05 02:00:50.000000','2026-03-05 02:01:10.000000','2026-03-05 02:01:10.000000',NULL,0,NULL,NULL,NULL,NULL);
INSERT INTO "interview" VALUES(2,2,2,2,'["ad2711c72b77c07c"]','2026-03-05 02:01:20.000000','2026-03-05 02:02:15.000000','2026-03-05 02:02:15.000000',NULL,0,NULL,NULL,NULL,NULL);
INSERT INTO "interview" VALUES(3,1,3,3,'["a443ccba7e118354"]','2026-03-05 02:02:25.000000','2026-03-05 02:03:15.000000','2026-03-05 02:03:15.000000',NULL,0,NULL,NULL,NULL,NULL);
INSERT INTO "interview" VALUES(4,2,4,4,'["a443ccba7e118354"]','2026-03-05 02:03:30.000000','2026-03-05 02:03:40.000000','2026-03-05 02:03:40.000000',NULL,0,NULL,NULL,NULL,NULL);
INSERT INTO "interview" VALUES(5,1,1,5,'["d423b82ce2485e99"]','2026-03-05 02:03:55.000000',NULL,NULL,NULL,0,'2026-03-06 02:03:55.000000',NULL,NULL,NULL);
CREATE TABLE "invitation" (
	id INTEGER NOT NULL, 
	code_hash VARCHAR NOT NULL, 
	role VARCHAR NOT NULL, 
	patient_id INTEGER, 
	person_id INTEGER, 
	expires_at DATETIME NOT NULL, 
	used_at DATETIME, 
	caregiver_id INTEGER, sent_to VARCHAR, 
	CONSTRAINT pk_invitation PRIMARY KEY (id), 
	CONSTRAINT fk_invitation_patient_id FOREIGN KEY(patient_id) REFERENCES patient (id) ON DELETE CASCADE, 
	CONSTRAINT fk_invitation_person_id FOREIGN KEY(person_id) REFERENCES person (id) ON DELETE CASCADE, 
	CONSTRAINT uq_invitation_code_hash UNIQUE (code_hash), 
	CONSTRAINT fk_invitation_caregiver_id FOREIGN KEY(caregiver_id) REFERENCES caregiver (id) ON DELETE CASCADE
);
INSERT INTO "invitation" VALUES(1,'0cca478ea08c480268ec425d72d33ad4d727887252bb8b970b4def8cb9c10131','clinician',NULL,1,'2026-03-12 02:00:00.000000','2026-03-05 02:00:05.000000',NULL,NULL);
INSERT INTO "invitation" VALUES(2,'2bd8831546b901c71aec7bc9dd5d31eb2365804a5843642c85818793ac00026e','clinician',NULL,2,'2026-03-12 02:00:05.000000','2026-03-05 02:00:10.000000',NULL,NULL);
INSERT INTO "invitation" VALUES(3,'caf8439749bbfaa752ab30d02bd7e74f05bf8bd5ee2c935082f22befdee1a4c4','patient',1,NULL,'2026-03-12 02:00:10.000000','2026-03-05 02:00:15.000000',NULL,NULL);
INSERT INTO "invitation" VALUES(4,'09a7188f0dc96be742c067cf53c5b1ec63a825a6c262d3085e14bd371837b25c','patient',2,NULL,'2026-03-12 02:00:20.000000','2026-03-05 02:00:25.000000',NULL,NULL);
INSERT INTO "invitation" VALUES(5,'ef429aa450c5a0f5faddacfcfd2585946b47df2db5b64ad4518cab18e4e2fe19','caregiver',1,NULL,'2026-03-12 02:00:30.000000','2026-03-05 02:00:35.000000',NULL,NULL);
CREATE TABLE knownbrowser (
	id INTEGER NOT NULL, 
	clinician_id INTEGER NOT NULL, 
	token_hash VARCHAR NOT NULL, 
	signed_in_at DATETIME NOT NULL, 
	remembered_until DATETIME, 
	CONSTRAINT pk_knownbrowser PRIMARY KEY (id), 
	CONSTRAINT fk_knownbrowser_clinician_id FOREIGN KEY(clinician_id) REFERENCES clinician (id) ON DELETE CASCADE
);
CREATE TABLE linkrequest (
	id INTEGER NOT NULL, 
	patient_id INTEGER NOT NULL, 
	conversation_id INTEGER, 
	role VARCHAR NOT NULL, 
	cause VARCHAR NOT NULL, 
	at DATETIME NOT NULL, 
	CONSTRAINT pk_linkrequest PRIMARY KEY (id), 
	CONSTRAINT fk_linkrequest_patient_id FOREIGN KEY(patient_id) REFERENCES patient (id) ON DELETE CASCADE, 
	CONSTRAINT fk_linkrequest_conversation_id FOREIGN KEY(conversation_id) REFERENCES conversation (id) ON DELETE CASCADE
);
CREATE TABLE logentry (
	id INTEGER NOT NULL, 
	patient_id INTEGER NOT NULL, 
	clinician_id INTEGER, 
	alert_id INTEGER, 
	kind VARCHAR NOT NULL, 
	text VARCHAR NOT NULL, 
	at DATETIME NOT NULL, 
	CONSTRAINT pk_logentry PRIMARY KEY (id), 
	CONSTRAINT fk_logentry_patient_id FOREIGN KEY(patient_id) REFERENCES patient (id) ON DELETE CASCADE, 
	CONSTRAINT fk_logentry_clinician_id FOREIGN KEY(clinician_id) REFERENCES clinician (id) ON DELETE SET NULL, 
	CONSTRAINT fk_logentry_alert_id FOREIGN KEY(alert_id) REFERENCES alert (id) ON DELETE SET NULL
);
CREATE TABLE "note" (
	id INTEGER NOT NULL, 
	patient_id INTEGER NOT NULL, 
	conversation_id INTEGER, 
	interview_id INTEGER, 
	role VARCHAR NOT NULL, 
	kind VARCHAR NOT NULL, 
	text VARCHAR NOT NULL, 
	edition VARCHAR, 
	item VARCHAR, 
	at DATETIME NOT NULL, 
	reported_at DATETIME, 
	seen_at DATETIME, 
	handled_by INTEGER, 
	handled_at DATETIME, 
	escalate_at DATETIME, 
	escalated_at DATETIME, 
	CONSTRAINT pk_note PRIMARY KEY (id), 
	CONSTRAINT fk_note_edition FOREIGN KEY(edition) REFERENCES edition (id), 
	CONSTRAINT fk_note_conversation_id FOREIGN KEY(conversation_id) REFERENCES conversation (id) ON DELETE SET NULL, 
	CONSTRAINT fk_note_interview_id FOREIGN KEY(interview_id) REFERENCES interview (id) ON DELETE SET NULL, 
	CONSTRAINT fk_note_patient_id FOREIGN KEY(patient_id) REFERENCES patient (id) ON DELETE CASCADE, 
	CONSTRAINT fk_note_handled_by FOREIGN KEY(handled_by) REFERENCES clinician (id) ON DELETE SET NULL
);
INSERT INTO "note" VALUES(1,1,1,1,'patient','text','My shoulder aches',NULL,NULL,'2026-03-05 02:01:05.000000','2026-03-05 02:01:10.000000',NULL,NULL,NULL,'2026-03-06 01:01:05.000000',NULL);
INSERT INTO "note" VALUES(2,1,3,NULL,'caregiver','text','He has chest pain',NULL,NULL,'2026-03-05 02:03:45.000000','2026-03-05 02:03:45.000000',NULL,NULL,NULL,'2026-03-06 01:03:45.000000',NULL);
CREATE TABLE outbox (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	channel VARCHAR NOT NULL, 
	address VARCHAR, 
	person_id INTEGER, 
	patient_id INTEGER, 
	alert_id INTEGER, 
	kind VARCHAR NOT NULL, 
	priority INTEGER NOT NULL, 
	payload JSON NOT NULL, 
	screen VARCHAR, 
	status VARCHAR NOT NULL, 
	attempts INTEGER NOT NULL, 
	error VARCHAR, 
	message_id BIGINT, 
	created_at DATETIME NOT NULL, 
	not_before DATETIME NOT NULL, 
	sent_at DATETIME, 
	CONSTRAINT fk_outbox_alert_id FOREIGN KEY(alert_id) REFERENCES alert (id) ON DELETE CASCADE, 
	CONSTRAINT fk_outbox_patient_id FOREIGN KEY(patient_id) REFERENCES patient (id) ON DELETE CASCADE, 
	CONSTRAINT fk_outbox_person_id FOREIGN KEY(person_id) REFERENCES person (id) ON DELETE CASCADE
);
INSERT INTO "outbox" VALUES(1,'telegram','5000000001',1,NULL,NULL,'message',1,'{"text":"Hello, <b>Dr Example</b>. Your patients’ results and alerts come to this chat.\n\n/patients · List or search your patients\n/alerts · Open alerts\n/message · Write to a patient or caregiver\n/enrol · Enrol a patient\n/invite · Invite a patient or caregiver\n/assign · Ask a patient for answers\n/latest · A patient’s latest result\n/assess · Assess a patient yourself\n/language · 语言 Language\n\nFor example: /enrol P001, then /assign P001 checkin","buttons":[]}',NULL,'sent',0,NULL,NULL,'2026-03-05 02:00:05.000000','2026-03-05 02:00:05.000000','2026-03-05 02:00:05.000000');
INSERT INTO "outbox" VALUES(2,'telegram','5000000002',2,NULL,NULL,'message',1,'{"text":"<b>head</b>，您好。您所负责患者的随访结果和警报会发到这里。\n\n/patients · 查看或搜索患者\n/alerts · 待处理警报\n/message · 给患者或照护者发消息\n/enrol · 登记患者\n/invite · 邀请患者或照护者\n/assign · 给患者发问卷\n/latest · 患者的最新结果\n/assess · 为患者做评定\n/language · 语言 Language\n\n例如：先发 /enrol P001，再发 /assign P001 checkin","buttons":[]}',NULL,'sent',0,NULL,NULL,'2026-03-05 02:00:10.000000','2026-03-05 02:00:10.000000','2026-03-05 02:00:10.000000');
INSERT INTO "outbox" VALUES(3,'telegram','5000000003',3,1,NULL,'message',1,'{"text":"Hello, I am Rehabot. I ask how you are doing, for your clinic.\nYour answers and voice recordings are kept for the care team.\nThis Telegram chat is not end-to-end encrypted.\n\nI am a program, not a person, and no one watches this chat live. In an emergency, call <b>120</b>.\n\n<b>Do you agree</b> to take part?","buttons":[[["I agree","1:0:agree"]],[["No, thank you","1:0:decline"]],[["Tell me more","1:0:terms"]],[["语言 Language","1:0:language"]]]}','1:0','sent',0,NULL,NULL,'2026-03-05 02:00:15.000000','2026-03-05 02:00:15.000000','2026-03-05 02:00:15.000000');
INSERT INTO "outbox" VALUES(4,'telegram','5000000003',3,1,NULL,'message',1,'{"text":"No questions are waiting. You can start a short check-in whenever you like, or type a message for the care team.","buttons":[[["Start a check-in as the patient","1:1:as:patient:checkin"]],[["The patient, with help to tap","1:1:as:assisted:checkin"]],[["A caregiver, for the patient","1:1:as:caregiver:checkin"]],[["Help","1:1:help"],["语言 Language","1:1:language"]]],"new_screen":true}','1:1','sent',0,NULL,NULL,'2026-03-05 02:00:20.000000','2026-03-05 02:00:20.000000','2026-03-05 02:00:20.000000');
INSERT INTO "outbox" VALUES(5,'telegram','5000000003',3,1,NULL,'edit',3,'{"text":"Hello, I am Rehabot. I ask how you are doing, for your clinic.\nYour answers and voice recordings are kept for the care team.\nThis Telegram chat is not end-to-end encrypted.\n\nI am a program, not a person, and no one watches this chat live. In an emergency, call <b>120</b>.\n\n<b>Do you agree</b> to take part?\n\n✓ I agree","buttons":[]}','1:0','sent',0,NULL,NULL,'2026-03-05 02:00:20.000000','2026-03-05 02:00:20.000000','2026-03-05 02:00:20.000000');
INSERT INTO "outbox" VALUES(6,'telegram','5000000004',4,2,NULL,'message',1,'{"text":"您好，我是 Rehabot，替您的医院了解您的近况。\n您的回答和语音会保存下来，供医护人员查看。\n这个 Telegram 对话没有端到端加密。\n\n我是电脑程序，不是真人，这里的消息不一定马上有人看。遇到紧急情况，请拨打<b>120</b>。\n\n您<b>同意</b>参加吗？","buttons":[[["我同意","2:0:agree"]],[["不参加","2:0:decline"]],[["了解详情","2:0:terms"]],[["语言 Language","2:0:language"]]]}','2:0','sent',0,NULL,NULL,'2026-03-05 02:00:25.000000','2026-03-05 02:00:25.000000','2026-03-05 02:00:25.000000');
INSERT INTO "outbox" VALUES(7,'telegram','5000000004',4,2,NULL,'message',1,'{"text":"现在没有要回答的问题。想说说近况，可以随时做一次简短随访，也可以打字给医护人员留言。","buttons":[[["开始简短随访：我是患者本人","2:1:as:patient:checkin"]],[["患者回答，别人帮忙点","2:1:as:assisted:checkin"]],[["家属或照护者代答","2:1:as:caregiver:checkin"]],[["帮助","2:1:help"],["语言 Language","2:1:language"]]],"new_screen":true}','2:1','sent',0,NULL,NULL,'2026-03-05 02:00:30.000000','2026-03-05 02:00:30.000000','2026-03-05 02:00:30.000000');
INSERT INTO "outbox" VALUES(8,'telegram','5000000004',4,2,NULL,'edit',3,'{"text":"您好，我是 Rehabot，替您的医院了解您的近况。\n您的回答和语音会保存下来，供医护人员查看。\n这个 Telegram 对话没有端到端加密。\n\n我是电脑程序，不是真人，这里的消息不一定马上有人看。遇到紧急情况，请拨打<b>120</b>。\n\n您<b>同意</b>参加吗？\n\n✓ 我同意","buttons":[]}','2:0','sent',0,NULL,NULL,'2026-03-05 02:00:30.000000','2026-03-05 02:00:30.000000','2026-03-05 02:00:30.000000');
INSERT INTO "outbox" VALUES(9,'telegram','5000000005',5,1,NULL,'message',1,'{"text":"For <b>Fictional One</b>\nHello, I am Rehabot. I ask how the patient is, for your clinic.\nYour answers and voice recordings are kept for the care team.\nThis Telegram chat is not end-to-end encrypted.\n\nI am a program, not a person, and no one watches this chat live. In an emergency, call <b>120</b>.\n\n<b>Do you agree</b> to take part?","buttons":[[["I agree","3:0:agree"]],[["No, thank you","3:0:decline"]],[["Tell me more","3:0:terms"]],[["语言 Language","3:0:language"]]]}','3:0','sent',0,NULL,NULL,'2026-03-05 02:00:35.000000','2026-03-05 02:00:35.000000','2026-03-05 02:00:35.000000');
INSERT INTO "outbox" VALUES(10,'telegram','5000000005',5,1,NULL,'message',1,'{"text":"For <b>Fictional One</b>\nNo questions are waiting. You can start a short check-in whenever you like, or type a message for the care team.","buttons":[[["Start a check-in as a caregiver","3:1:as:caregiver:checkin"]],[["The patient answers, I tap","3:1:as:assisted:checkin"]],[["Help","3:1:help"],["语言 Language","3:1:language"]]],"new_screen":true}','3:1','sent',0,NULL,NULL,'2026-03-05 02:00:40.000000','2026-03-05 02:00:40.000000','2026-03-05 02:00:40.000000');
INSERT INTO "outbox" VALUES(11,'telegram','5000000005',5,1,NULL,'edit',3,'{"text":"For <b>Fictional One</b>\nHello, I am Rehabot. I ask how the patient is, for your clinic.\nYour answers and voice recordings are kept for the care team.\nThis Telegram chat is not end-to-end encrypted.\n\nI am a program, not a person, and no one watches this chat live. In an emergency, call <b>120</b>.\n\n<b>Do you agree</b> to take part?\n\n✓ I agree","buttons":[]}','3:0','sent',0,NULL,NULL,'2026-03-05 02:00:40.000000','2026-03-05 02:00:40.000000','2026-03-05 02:00:40.000000');
INSERT INTO "outbox" VALUES(12,'telegram','5000000003',3,1,NULL,'message',2,'{"text":"The care team has some questions.\n\n<b>Pain</b>\nOne question about pain.\n1 question, about 1 minute.\n\n<b>Who is answering</b> today?","buttons":[[["I am the patient","1:2:who:patient"]],[["The patient, with help to tap","1:2:who:assisted"]],[["A caregiver, for the patient","1:2:who:caregiver"]],[["Later","1:2:pause"],["语言 Language","1:2:language"]]],"new_screen":true}','1:2','sent',0,NULL,NULL,'2026-03-05 02:00:40.000000','2026-03-05 02:00:40.000000','2026-03-05 02:00:40.000000');
INSERT INTO "outbox" VALUES(13,'telegram','5000000003',3,1,NULL,'edit',3,'{"text":"No questions are waiting. You can start a short check-in whenever you like, or type a message for the care team.","buttons":[]}','1:1','sent',0,NULL,NULL,'2026-03-05 02:00:40.000000','2026-03-05 02:00:40.000000','2026-03-05 02:00:40.000000');
INSERT INTO "outbox" VALUES(14,'telegram','5000000003',3,1,NULL,'message',1,'{"text":"<b>Pain</b>\nOver the last 2 days\nHow much has it hurt?\n\n<b>0</b> = No pain\n1–3: some pain; moving and sleep are fine\n4–6: disturbs moving and sleep; daily tasks still get done\n7–9: distressing; daily tasks cannot be done\n<b>10</b> = Unbearable pain","buttons":[[["0","1:3:a:0"],["1","1:3:a:1"],["2","1:3:a:2"],["3","1:3:a:3"]],[["4","1:3:a:4"],["5","1:3:a:5"],["6","1:3:a:6"],["7","1:3:a:7"]],[["8","1:3:a:8"],["9","1:3:a:9"],["10","1:3:a:10"]],[["Back","1:3:back"],["Skip","1:3:skip"],["Pause","1:3:pause"]],[["Help","1:3:help"],["语言 Language","1:3:language"]]],"new_screen":true}','1:3','sent',0,NULL,NULL,'2026-03-05 02:00:45.000000','2026-03-05 02:00:45.000000','2026-03-05 02:00:45.000000');
INSERT INTO "outbox" VALUES(15,'telegram','5000000003',3,1,NULL,'edit',3,'{"text":"The care team has some questions.\n\n<b>Pain</b>\nOne question about pain.\n1 question, about 1 minute.\n\n<b>Who is answering</b> today?\n\n✓ I am the patient","buttons":[]}','1:2','sent',0,NULL,NULL,'2026-03-05 02:00:45.000000','2026-03-05 02:00:45.000000','2026-03-05 02:00:45.000000');
INSERT INTO "outbox" VALUES(16,'telegram','5000000003',3,1,NULL,'message',1,'{"text":"If there is <b>anything else</b> for your care team, type it here first.\nThen tap <b>Send</b>.","buttons":[[["Send","1:4:send"]],[["Back","1:4:back"],["Pause","1:4:pause"]],[["语言 Language","1:4:language"]]],"new_screen":true}','1:4','sent',0,NULL,NULL,'2026-03-05 02:00:50.000000','2026-03-05 02:00:50.000000','2026-03-05 02:00:50.000000');
INSERT INTO "outbox" VALUES(17,'telegram','5000000003',3,1,NULL,'edit',3,'{"text":"<b>Pain</b>\nOver the last 2 days\nHow much has it hurt?\n\n✓ <b>2 out of 10</b>","buttons":[]}','1:3','sent',0,NULL,NULL,'2026-03-05 02:00:50.000000','2026-03-05 02:00:50.000000','2026-03-05 02:00:50.000000');
INSERT INTO "outbox" VALUES(18,'telegram','5000000003',3,1,NULL,'message',1,'{"text":"<b>Pain</b>\nOver the last 2 days\nHow much has it hurt?\n\n<b>0</b> = No pain\n1–3: some pain; moving and sleep are fine\n4–6: disturbs moving and sleep; daily tasks still get done\n7–9: distressing; daily tasks cannot be done\n<b>10</b> = Unbearable pain\n\nYour last answer: <b>2 out of 10</b>","buttons":[[["0","1:5:a:0"],["1","1:5:a:1"],["2","1:5:a:2"],["3","1:5:a:3"]],[["4","1:5:a:4"],["5","1:5:a:5"],["6","1:5:a:6"],["7","1:5:a:7"]],[["8","1:5:a:8"],["9","1:5:a:9"],["10","1:5:a:10"]],[["Back","1:5:back"],["Skip","1:5:skip"],["Pause","1:5:pause"]],[["Help","1:5:help"],["语言 Language","1:5:language"]]],"new_screen":true}','1:5','sent',0,NULL,NULL,'2026-03-05 02:00:55.000000','2026-03-05 02:00:55.000000','2026-03-05 02:00:55.000000');
INSERT INTO "outbox" VALUES(19,'telegram','5000000003',3,1,NULL,'edit',3,'{"text":"If there is <b>anything else</b> for your care team, type it here first.\nThen tap <b>Send</b>.","buttons":[]}','1:4','sent',0,NULL,NULL,'2026-03-05 02:00:55.000000','2026-03-05 02:00:55.000000','2026-03-05 02:00:55.000000');
INSERT INTO "outbox" VALUES(20,'telegram','5000000003',3,1,NULL,'message',1,'{"text":"Noted: <b>8 out of 10</b>","buttons":[]}',NULL,'sent',0,NULL,NULL,'2026-03-05 02:01:00.000000','2026-03-05 02:01:00.000000','2026-03-05 02:01:00.000000');
INSERT INTO "outbox" VALUES(21,'telegram','5000000003',3,1,NULL,'message',1,'{"text":"If there is <b>anything else</b> for your care team, type it here first.\nThen tap <b>Send</b>.","buttons":[[["Send","1:6:send"]],[["Back","1:6:back"],["Pause","1:6:pause"]],[["语言 Language","1:6:language"]]],"new_screen":true}','1:6','sent',0,NULL,NULL,'2026-03-05 02:01:00.000000','2026-03-05 02:01:00.000000','2026-03-05 02:01:00.000000');
INSERT INTO "outbox" VALUES(22,'telegram','5000000003',3,1,NULL,'edit',3,'{"text":"<b>Pain</b>\nOver the last 2 days\nHow much has it hurt?\n\n✓ <b>8 out of 10</b>","buttons":[]}','1:5','sent',0,NULL,NULL,'2026-03-05 02:01:00.000000','2026-03-05 02:01:00.000000','2026-03-05 02:01:00.000000');
INSERT INTO "outbox" VALUES(23,'telegram','5000000003',3,1,NULL,'message',1,'{"text":"Thank you. I will pass that on to the care team.","buttons":[]}',NULL,'sent',0,NULL,NULL,'2026-03-05 02:01:05.000000','2026-03-05 02:01:05.000000','2026-03-05 02:01:05.000000');
INSERT INTO "outbox" VALUES(24,'telegram','5000000003',3,1,NULL,'message',1,'{"text":"If there is <b>anything else</b> for your care team, type it here first.\nThen tap <b>Send</b>.","buttons":[[["Send","1:6:send"]],[["Back","1:6:back"],["Pause","1:6:pause"]],[["语言 Language","1:6:language"]]]}','1:6','sent',0,NULL,NULL,'2026-03-05 02:01:05.000000','2026-03-05 02:01:05.000000','2026-03-05 02:01:05.000000');
INSERT INTO "outbox" VALUES(25,'telegram','5000000003',3,1,NULL,'message',1,'{"text":"<b>Thank you.</b> The answers are saved, and on their way to the care team.\nThey will get in touch if needed.\n\nYour latest ratings:\nPain: <b>8</b>\nA lower number is better.\n\nThe next questions come on <b>19 Mar 2026</b>.\n\nTo check in again at any time, send /start.\n\nI am a program, not a person, and no one watches this chat live. In an emergency, call <b>120</b>.","buttons":[]}',NULL,'sent',0,NULL,NULL,'2026-03-05 02:01:10.000000','2026-03-05 02:01:10.000000','2026-03-05 02:01:10.000000');
INSERT INTO "outbox" VALUES(26,'telegram','5000000003',3,1,NULL,'edit',3,'{"text":"<b>Saved:</b>\nPain: <b>8 out of 10</b>","buttons":[]}','1:6','sent',0,NULL,NULL,'2026-03-05 02:01:10.000000','2026-03-05 02:01:10.000000','2026-03-05 02:01:10.000000');
INSERT INTO "outbox" VALUES(27,'telegram','5000000001',1,1,NULL,'message',2,'{"text":"<b>Fictional One (DEMO-1)</b>\nAnswered by the patient, 5 Mar 2026 10:01\n⚠️ <b>Severe pain</b> · Pain 8\n\n<b>Pain</b>: <b>8</b> (0–10, lower is better) · <b>severe</b>\n\n💬 <b>In their own words</b>\n“My shoulder aches”\n\nWording: Example wording","buttons":[[["Reply…","d:message:1:1"]]],"notice":{"interview":1}}',NULL,'sent',0,NULL,NULL,'2026-03-05 02:01:10.000000','2026-03-05 02:01:10.000000','2026-03-05 02:01:10.000000');
INSERT INTO "outbox" VALUES(28,'telegram','5000000003',3,1,NULL,'file',1,'{"name":"rehabot.ics","content":"QkVHSU46VkNBTEVOREFSDQpWRVJTSU9OOjIuMA0KUFJPRElEOi0vL1JlaGFib3QvL0VODQpCRUdJTjpWRVZFTlQNClVJRDpyZWhhYm90LTEtMjAyNjAzMTlUMDIwMDAwWg0KRFRTVEFNUDoyMDI2MDMwNVQwMjAxMTBaDQpEVFNUQVJUOjIwMjYwMzE5VDAyMDAwMFoNCkRVUkFUSU9OOlBUMTVNDQpTVU1NQVJZOlJlaGFib3Q6IGEgZmV3IHF1ZXN0aW9ucw0KQkVHSU46VkFMQVJNDQpBQ1RJT046RElTUExBWQ0KVFJJR0dFUjpQVDBTDQpERVNDUklQVElPTjpSZWhhYm90OiBhIGZldyBxdWVzdGlvbnMNCkVORDpWQUxBUk0NCkVORDpWRVZFTlQNCkVORDpWQ0FMRU5EQVINCg=="}',NULL,'sent',0,NULL,NULL,'2026-03-05 02:01:10.000000','2026-03-05 02:01:10.000000','2026-03-05 02:01:10.000000');
INSERT INTO "outbox" VALUES(29,'telegram','5000000004',4,2,NULL,'message',2,'{"text":"医护人员想了解一下近况。\n\n<b>心情和状态</b>\n下面九个问题，想了解您最近的心情和状态。回答没有对错，照实选就好。\n共 9 题，大约 3 分钟。\n\n今天由<b>谁来回答</b>？","buttons":[[["我是患者本人","2:2:who:patient"]],[["患者回答，别人帮忙点","2:2:who:assisted"]],[["家属或照护者代答","2:2:who:caregiver"]],[["稍后再答","2:2:pause"],["语言 Language","2:2:language"]]],"new_screen":true}','2:2','sent',0,NULL,NULL,'2026-03-05 02:01:10.000000','2026-03-05 02:01:10.000000','2026-03-05 02:01:10.000000');
INSERT INTO "outbox" VALUES(30,'telegram','5000000004',4,2,NULL,'edit',3,'{"text":"现在没有要回答的问题。想说说近况，可以随时做一次简短随访，也可以打字给医护人员留言。","buttons":[]}','2:1','sent',0,NULL,NULL,'2026-03-05 02:01:10.000000','2026-03-05 02:01:10.000000','2026-03-05 02:01:10.000000');
INSERT INTO "outbox" VALUES(31,'telegram','5000000004',4,2,NULL,'message',1,'{"text":"<b>心情和状态</b> 1/9\n最近两周\n您有没有因为做事<b>提不起兴趣</b>、<b>觉得没意思</b>而困扰？有多频繁？","buttons":[[["0 完全没有","2:3:a:0"]],[["1 几天","2:3:a:1"]],[["2 超过一半的天数","2:3:a:2"]],[["3 几乎每天","2:3:a:3"]],[["上一题","2:3:back"],["跳过","2:3:skip"],["暂停","2:3:pause"]],[["帮助","2:3:help"],["语言 Language","2:3:language"]]],"new_screen":true}','2:3','sent',0,NULL,NULL,'2026-03-05 02:01:15.000000','2026-03-05 02:01:15.000000','2026-03-05 02:01:15.000000');
INSERT INTO "outbox" VALUES(32,'telegram','5000000004',4,2,NULL,'edit',3,'{"text":"医护人员想了解一下近况。\n\n<b>心情和状态</b>\n下面九个问题，想了解您最近的心情和状态。回答没有对错，照实选就好。\n共 9 题，大约 3 分钟。\n\n今天由<b>谁来回答</b>？\n\n✓ 我是患者本人","buttons":[]}','2:2','sent',0,NULL,NULL,'2026-03-05 02:01:15.000000','2026-03-05 02:01:15.000000','2026-03-05 02:01:15.000000');
INSERT INTO "outbox" VALUES(33,'telegram','5000000004',4,2,NULL,'message',1,'{"text":"<b>心情和状态</b> 2/9\n最近两周\n您有没有因为<b>心情低落、消沉，或者觉得没有希望</b>而困扰？有多频繁？","buttons":[[["0 完全没有","2:4:a:0"]],[["1 几天","2:4:a:1"]],[["2 超过一半的天数","2:4:a:2"]],[["3 几乎每天","2:4:a:3"]],[["上一题","2:4:back"],["跳过","2:4:skip"],["暂停","2:4:pause"]],[["帮助","2:4:help"],["语言 Language","2:4:language"]]],"new_screen":true}','2:4','sent',0,NULL,NULL,'2026-03-05 02:01:20.000000','2026-03-05 02:01:20.000000','2026-03-05 02:01:20.000000');
INSERT INTO "outbox" VALUES(34,'telegram','5000000004',4,2,NULL,'edit',3,'{"text":"<b>心情和状态</b> 1/9\n最近两周\n您有没有因为做事<b>提不起兴趣</b>、<b>觉得没意思</b>而困扰？有多频繁？\n\n✓ <b>1 几天</b>","buttons":[]}','2:3','sent',0,NULL,NULL,'2026-03-05 02:01:20.000000','2026-03-05 02:01:20.000000','2026-03-05 02:01:20.000000');
INSERT INTO "outbox" VALUES(35,'telegram','5000000004',4,2,NULL,'message',1,'{"text":"<b>心情和状态</b> 3/9\n最近两周\n您有没有因为<b>睡不着、容易醒</b>，或者<b>睡得太多</b>而困扰？有多频繁？","buttons":[[["0 完全没有","2:5:a:0"]],[["1 几天","2:5:a:1"]],[["2 超过一半的天数","2:5:a:2"]],[["3 几乎每天","2:5:a:3"]],[["上一题","2:5:back"],["跳过","2:5:skip"],["暂停","2:5:pause"]],[["帮助","2:5:help"],["语言 Language","2:5:language"]]],"new_screen":true}','2:5','sent',0,NULL,NULL,'2026-03-05 02:01:25.000000','2026-03-05 02:01:25.000000','2026-03-05 02:01:25.000000');
INSERT INTO "outbox" VALUES(36,'telegram','5000000004',4,2,NULL,'edit',3,'{"text":"<b>心情和状态</b> 2/9\n最近两周\n您有没有因为<b>心情低落、消沉，或者觉得没有希望</b>而困扰？有多频繁？\n\n✓ <b>2 超过一半的天数</b>","buttons":[]}','2:4','sent',0,NULL,NULL,'2026-03-05 02:01:25.000000','2026-03-05 02:01:25.000000','2026-03-05 02:01:25.000000');
INSERT INTO "outbox" VALUES(37,'telegram','5000000004',4,2,NULL,'message',1,'{"text":"<b>心情和状态</b> 4/9\n最近两周\n您有没有因为觉得<b>累</b>、<b>没精神</b>而困扰？有多频繁？","buttons":[[["0 完全没有","2:6:a:0"]],[["1 几天","2:6:a:1"]],[["2 超过一半的天数","2:6:a:2"]],[["3 几乎每天","2:6:a:3"]],[["上一题","2:6:back"],["跳过","2:6:skip"],["暂停","2:6:pause"]],[["帮助","2:6:help"],["语言 Language","2:6:language"]]],"new_screen":true}','2:6','sent',0,NULL,NULL,'2026-03-05 02:01:30.000000','2026-03-05 02:01:30.000000','2026-03-05 02:01:30.000000');
INSERT INTO "outbox" VALUES(38,'telegram','5000000004',4,2,NULL,'edit',3,'{"text":"<b>心情和状态</b> 3/9\n最近两周\n您有没有因为<b>睡不着、容易醒</b>，或者<b>睡得太多</b>而困扰？有多频繁？\n\n✓ <b>1 几天</b>","buttons":[]}','2:5','sent',0,NULL,NULL,'2026-03-05 02:01:30.000000','2026-03-05 02:01:30.000000','2026-03-05 02:01:30.000000');
INSERT INTO "outbox" VALUES(39,'telegram','5000000004',4,2,NULL,'message',1,'{"text":"<b>心情和状态</b> 5/9\n最近两周\n您有没有因为<b>胃口不好</b>，或者<b>吃得太多</b>而困扰？有多频繁？","buttons":[[["0 完全没有","2:7:a:0"]],[["1 几天","2:7:a:1"]],[["2 超过一半的天数","2:7:a:2"]],[["3 几乎每天","2:7:a:3"]],[["上一题","2:7:back"],["跳过","2:7:skip"],["暂停","2:7:pause"]],[["帮助","2:7:help"],["语言 Language","2:7:language"]]],"new_screen":true}','2:7','sent',0,NULL,NULL,'2026-03-05 02:01:35.000000','2026-03-05 02:01:35.000000','2026-03-05 02:01:35.000000');
INSERT INTO "outbox" VALUES(40,'telegram','5000000004',4,2,NULL,'edit',3,'{"text":"<b>心情和状态</b> 4/9\n最近两周\n您有没有因为觉得<b>累</b>、<b>没精神</b>而困扰？有多频繁？\n\n✓ <b>2 超过一半的天数</b>","buttons":[]}','2:6','sent',0,NULL,NULL,'2026-03-05 02:01:35.000000','2026-03-05 02:01:35.000000','2026-03-05 02:01:35.000000');
INSERT INTO "outbox" VALUES(41,'telegram','5000000004',4,2,NULL,'message',1,'{"text":"<b>心情和状态</b> 6/9\n最近两周\n您有没有因为<b>觉得自己不好、很失败</b>，或者觉得<b>辜负了自己或家人</b>而困扰？有多频繁？","buttons":[[["0 完全没有","2:8:a:0"]],[["1 几天","2:8:a:1"]],[["2 超过一半的天数","2:8:a:2"]],[["3 几乎每天","2:8:a:3"]],[["上一题","2:8:back"],["跳过","2:8:skip"],["暂停","2:8:pause"]],[["帮助","2:8:help"],["语言 Language","2:8:language"]]],"new_screen":true}','2:8','sent',0,NULL,NULL,'2026-03-05 02:01:40.000000','2026-03-05 02:01:40.000000','2026-03-05 02:01:40.000000');
INSERT INTO "outbox" VALUES(42,'telegram','5000000004',4,2,NULL,'edit',3,'{"text":"<b>心情和状态</b> 5/9\n最近两周\n您有没有因为<b>胃口不好</b>，或者<b>吃得太多</b>而困扰？有多频繁？\n\n✓ <b>1 几天</b>","buttons":[]}','2:7','sent',0,NULL,NULL,'2026-03-05 02:01:40.000000','2026-03-05 02:01:40.000000','2026-03-05 02:01:40.000000');
INSERT INTO "outbox" VALUES(43,'telegram','5000000004',4,2,NULL,'message',1,'{"text":"<b>心情和状态</b> 7/9\n最近两周\n您有没有因为<b>很难专心</b>（比如看报纸、看电视时走神）而困扰？有多频繁？","buttons":[[["0 完全没有","2:9:a:0"]],[["1 几天","2:9:a:1"]],[["2 超过一半的天数","2:9:a:2"]],[["3 几乎每天","2:9:a:3"]],[["上一题","2:9:back"],["跳过","2:9:skip"],["暂停","2:9:pause"]],[["帮助","2:9:help"],["语言 Language","2:9:language"]]],"new_screen":true}','2:9','sent',0,NULL,NULL,'2026-03-05 02:01:45.000000','2026-03-05 02:01:45.000000','2026-03-05 02:01:45.000000');
INSERT INTO "outbox" VALUES(44,'telegram','5000000004',4,2,NULL,'edit',3,'{"text":"<b>心情和状态</b> 6/9\n最近两周\n您有没有因为<b>觉得自己不好、很失败</b>，或者觉得<b>辜负了自己或家人</b>而困扰？有多频繁？\n\n✓ <b>2 超过一半的天数</b>","buttons":[]}','2:8','sent',0,NULL,NULL,'2026-03-05 02:01:45.000000','2026-03-05 02:01:45.000000','2026-03-05 02:01:45.000000');
INSERT INTO "outbox" VALUES(45,'telegram','5000000004',4,2,NULL,'message',1,'{"text":"<b>心情和状态</b> 8/9\n最近两周\n您有没有因为动作或说话<b>慢得别人都看得出来</b>，或者<b>烦躁得坐不住</b>、比平时动得多很多而困扰？有多频繁？","buttons":[[["0 完全没有","2:10:a:0"]],[["1 几天","2:10:a:1"]],[["2 超过一半的天数","2:10:a:2"]],[["3 几乎每天","2:10:a:3"]],[["上一题","2:10:back"],["跳过","2:10:skip"],["暂停","2:10:pause"]],[["帮助","2:10:help"],["语言 Language","2:10:language"]]],"new_screen":true}','2:10','sent',0,NULL,NULL,'2026-03-05 02:01:50.000000','2026-03-05 02:01:50.000000','2026-03-05 02:01:50.000000');
INSERT INTO "outbox" VALUES(46,'telegram','5000000004',4,2,NULL,'edit',3,'{"text":"<b>心情和状态</b> 7/9\n最近两周\n您有没有因为<b>很难专心</b>（比如看报纸、看电视时走神）而困扰？有多频繁？\n\n✓ <b>1 几天</b>","buttons":[]}','2:9','sent',0,NULL,NULL,'2026-03-05 02:01:50.000000','2026-03-05 02:01:50.000000','2026-03-05 02:01:50.000000');
INSERT INTO "outbox" VALUES(47,'telegram','5000000004',4,2,NULL,'message',1,'{"text":"<b>心情和状态</b> 9/9\n最近两周\n您有没有因为想到<b>还不如死了好</b>，或者有<b>伤害自己</b>的念头（不论哪种方式）而困扰？有多频繁？","buttons":[[["0 完全没有","2:11:a:0"]],[["1 几天","2:11:a:1"]],[["2 超过一半的天数","2:11:a:2"]],[["3 几乎每天","2:11:a:3"]],[["上一题","2:11:back"],["跳过","2:11:skip"],["暂停","2:11:pause"]],[["帮助","2:11:help"],["语言 Language","2:11:language"]]],"new_screen":true}','2:11','sent',0,NULL,NULL,'2026-03-05 02:01:55.000000','2026-03-05 02:01:55.000000','2026-03-05 02:01:55.000000');
INSERT INTO "outbox" VALUES(48,'telegram','5000000004',4,2,NULL,'edit',3,'{"text":"<b>心情和状态</b> 8/9\n最近两周\n您有没有因为动作或说话<b>慢得别人都看得出来</b>，或者<b>烦躁得坐不住</b>、比平时动得多很多而困扰？有多频繁？\n\n✓ <b>1 几天</b>","buttons":[]}','2:10','sent',0,NULL,NULL,'2026-03-05 02:01:55.000000','2026-03-05 02:01:55.000000','2026-03-05 02:01:55.000000');
INSERT INTO "outbox" VALUES(49,'telegram','5000000004',4,2,NULL,'message',0,'{"text":"谢谢您告诉我。这段日子您一定很不容易。您不用一个人扛着，今天就跟信任的人说一说，好吗？\n\n想找人说说话，可以打：<b>12356（心理援助热线）</b>\n如果现在有危险，请马上拨打<b>120</b>。\n\n我正在通知医护人员。他们不一定能马上看到，请先求助，<b>不要等</b>回复。","buttons":[]}',NULL,'sent',0,NULL,NULL,'2026-03-05 02:02:00.000000','2026-03-05 02:02:00.000000','2026-03-05 02:02:00.000000');
INSERT INTO "outbox" VALUES(50,'telegram','5000000004',4,2,NULL,'message',1,'{"text":"您<b>现在安全吗</b>？","buttons":[[["是","2:12:reply:yes"]],[["否","2:12:reply:no"]],[["说不准","2:12:reply:unsure"]],[["上一题","2:12:back"],["跳过","2:12:skip"],["暂停","2:12:pause"]]],"new_screen":true}','2:12','sent',0,NULL,NULL,'2026-03-05 02:02:00.000000','2026-03-05 02:02:00.000000','2026-03-05 02:02:00.000000');
INSERT INTO "outbox" VALUES(51,'telegram','5000000004',4,2,NULL,'edit',3,'{"text":"<b>心情和状态</b> 9/9\n最近两周\n您有没有因为想到<b>还不如死了好</b>，或者有<b>伤害自己</b>的念头（不论哪种方式）而困扰？有多频繁？\n\n✓ <b>1 几天</b>","buttons":[]}','2:11','sent',0,NULL,NULL,'2026-03-05 02:02:00.000000','2026-03-05 02:02:00.000000','2026-03-05 02:02:00.000000');
INSERT INTO "outbox" VALUES(52,'telegram','5000000001',1,2,2,'message',0,'{"text":"🚨 <b>URGENT: Thoughts of death or self-harm</b>\nPHQ-9 item 9: 1 Several days\n\n<b>虚构患者 (DEMO-2)</b>\nFrom the patient, 5 Mar 2026 10:02","buttons":[[["Acknowledge","d:acknowledge:2"]],[["Reply…","d:reply_alert:2"]]],"notice":{"alert":2,"heading":null}}',NULL,'sent',0,NULL,NULL,'2026-03-05 02:02:00.000000','2026-03-05 02:02:00.000000','2026-03-05 02:02:00.000000');
INSERT INTO "outbox" VALUES(53,'telegram','5000000004',4,2,NULL,'message',1,'{"text":"您现在<b>身边有人陪着吗</b>？","buttons":[[["是","2:13:reply:yes"]],[["否","2:13:reply:no"]],[["上一题","2:13:back"],["跳过","2:13:skip"],["暂停","2:13:pause"]]],"new_screen":true}','2:13','sent',0,NULL,NULL,'2026-03-05 02:02:05.000000','2026-03-05 02:02:05.000000','2026-03-05 02:02:05.000000');
INSERT INTO "outbox" VALUES(54,'telegram','5000000004',4,2,NULL,'edit',3,'{"text":"您<b>现在安全吗</b>？\n\n✓ 是","buttons":[]}','2:12','sent',0,NULL,NULL,'2026-03-05 02:02:05.000000','2026-03-05 02:02:05.000000','2026-03-05 02:02:05.000000');
INSERT INTO "outbox" VALUES(55,'telegram','5000000004',4,2,NULL,'message',1,'{"text":"请<b>核对</b>一下，没问题就提交。\n\n1. 兴趣减退：<b>1 几天</b>\n2. 心情低落：<b>2 超过一半的天数</b>\n3. 睡眠不好：<b>1 几天</b>\n4. 疲倦乏力：<b>2 超过一半的天数</b>\n5. 胃口改变：<b>1 几天</b>\n6. 自责自卑：<b>2 超过一半的天数</b>\n7. 难以专心：<b>1 几天</b>\n8. 迟缓或不安：<b>1 几天</b>\n9. 轻生或自伤念头：<b>1 几天</b>\n\n如果<b>还有别的</b>想告诉医护人员，请先在这里打字。","buttons":[[["提交","2:14:send"]],[["修改答案","2:14:change"]],[["上一题","2:14:back"],["暂停","2:14:pause"]],[["语言 Language","2:14:language"]]],"new_screen":true}','2:14','sent',0,NULL,NULL,'2026-03-05 02:02:10.000000','2026-03-05 02:02:10.000000','2026-03-05 02:02:10.000000');
INSERT INTO "outbox" VALUES(56,'telegram','5000000004',4,2,NULL,'edit',3,'{"text":"您现在<b>身边有人陪着吗</b>？\n\n✓ 是","buttons":[]}','2:13','sent',0,NULL,NULL,'2026-03-05 02:02:10.000000','2026-03-05 02:02:10.000000','2026-03-05 02:02:10.000000');
INSERT INTO "outbox" VALUES(57,'telegram','5000000001',1,2,2,'message',0,'{"text":"Update to an alert\n🚨 <b>URGENT: Thoughts of death or self-harm</b>\nPHQ-9 item 9: 1 Several days\nSafe right now: Yes\nSomeone with them: Yes\n\n<b>虚构患者 (DEMO-2)</b>\nFrom the patient, 5 Mar 2026 10:02","buttons":[[["Acknowledge","d:acknowledge:2"]],[["Reply…","d:reply_alert:2"]]],"notice":{"alert":2,"heading":"Update to an alert"}}',NULL,'sent',0,NULL,NULL,'2026-03-05 02:02:10.000000','2026-03-05 02:02:10.000000','2026-03-05 02:02:10.000000');
INSERT INTO "outbox" VALUES(58,'telegram','5000000004',4,2,NULL,'message',1,'{"text":"<b>谢谢您。</b>回答已保存，正在发给医护人员。\n如有需要，他们会联系您。\n\n想找人说说话，可以打：<b>12356（心理援助热线）</b>\n\n下次随访是<b>2026年3月8日</b>，到时再问您。\n\n想再做一次简短随访，随时发送 /start。\n\n我是电脑程序，不是真人，这里的消息不一定马上有人看。遇到紧急情况，请拨打<b>120</b>。","buttons":[]}',NULL,'sent',0,NULL,NULL,'2026-03-05 02:02:15.000000','2026-03-05 02:02:15.000000','2026-03-05 02:02:15.000000');
INSERT INTO "outbox" VALUES(59,'telegram','5000000004',4,2,NULL,'edit',3,'{"text":"<b>已保存：</b>\n1. 兴趣减退：<b>1 几天</b>\n2. 心情低落：<b>2 超过一半的天数</b>\n3. 睡眠不好：<b>1 几天</b>\n4. 疲倦乏力：<b>2 超过一半的天数</b>\n5. 胃口改变：<b>1 几天</b>\n6. 自责自卑：<b>2 超过一半的天数</b>\n7. 难以专心：<b>1 几天</b>\n8. 迟缓或不安：<b>1 几天</b>\n9. 轻生或自伤念头：<b>1 几天</b>","buttons":[]}','2:14','sent',0,NULL,NULL,'2026-03-05 02:02:15.000000','2026-03-05 02:02:15.000000','2026-03-05 02:02:15.000000');
INSERT INTO "outbox" VALUES(60,'telegram','5000000001',1,2,NULL,'message',2,'{"text":"🚨 <b>URGENT: Thoughts of death or self-harm</b>\nPHQ-9 item 9: 1 Several days\nSafe right now: Yes\nSomeone with them: Yes\n\n<b>虚构患者 (DEMO-2)</b>\nAnswered by the patient, 5 Mar 2026 10:02\n\n<b>PHQ-9</b>: <b>12</b> (0–27, lower is better) · <b>moderate</b>\nWorst: Low mood (2 More than half the days), Low energy (2 More than half the days), Low self-worth (2 More than half the days)\n\nWording: Rehabot’s own","buttons":[],"notice":{"interview":2}}',NULL,'sent',0,NULL,NULL,'2026-03-05 02:02:15.000000','2026-03-05 02:02:15.000000','2026-03-05 02:02:15.000000');
INSERT INTO "outbox" VALUES(61,'telegram','5000000004',4,2,NULL,'file',1,'{"name":"rehabot.ics","content":"QkVHSU46VkNBTEVOREFSDQpWRVJTSU9OOjIuMA0KUFJPRElEOi0vL1JlaGFib3QvL0VODQpCRUdJTjpWRVZFTlQNClVJRDpyZWhhYm90LTItMjAyNjAzMDhUMTQwMDAwWg0KRFRTVEFNUDoyMDI2MDMwNVQwMjAyMTVaDQpEVFNUQVJUOjIwMjYwMzA4VDE0MDAwMFoNCkRVUkFUSU9OOlBUMTVNDQpTVU1NQVJZOlJlaGFib3TvvJrmnInlh6DkuKrpl67popjnrYnmgqjlm57nrZQNCkJFR0lOOlZBTEFSTQ0KQUNUSU9OOkRJU1BMQVkNClRSSUdHRVI6UFQwUw0KREVTQ1JJUFRJT046UmVoYWJvdO+8muacieWHoOS4qumXrumimOetieaCqOWbnuetlA0KRU5EOlZBTEFSTQ0KRU5EOlZFVkVOVA0KRU5EOlZDQUxFTkRBUg0K"}',NULL,'sent',0,NULL,NULL,'2026-03-05 02:02:15.000000','2026-03-05 02:02:15.000000','2026-03-05 02:02:15.000000');
INSERT INTO "outbox" VALUES(62,'telegram','5000000005',5,1,NULL,'message',2,'{"text":"For <b>Fictional One</b>\nThe care team has some questions.\n\n<b>Daily self-care</b>\nTen questions about the patient&#39;s self-care. Choose what the patient really did, not what they might be able to do.\n10 questions, about 4 minutes.\n\n<b>Who is answering</b> today?","buttons":[[["I answer, from what I see","3:2:who:caregiver"]],[["The patient answers, I tap","3:2:who:assisted"]],[["Later","3:2:pause"],["语言 Language","3:2:language"]]],"new_screen":true}','3:2','sent',0,NULL,NULL,'2026-03-05 02:02:15.000000','2026-03-05 02:02:15.000000','2026-03-05 02:02:15.000000');
INSERT INTO "outbox" VALUES(63,'telegram','5000000005',5,1,NULL,'edit',3,'{"text":"For <b>Fictional One</b>\nNo questions are waiting. You can start a short check-in whenever you like, or type a message for the care team.","buttons":[]}','3:1','sent',0,NULL,NULL,'2026-03-05 02:02:15.000000','2026-03-05 02:02:15.000000','2026-03-05 02:02:15.000000');
INSERT INTO "outbox" VALUES(64,'telegram','5000000005',5,1,NULL,'message',1,'{"text":"For <b>Fictional One</b>\n<b>Daily self-care</b> 1/10\nOver the last 2 days\nHow well could the patient <b>control their bowels</b>?\n\n<b>A.</b> No control, or someone has to give enemas\n<b>B.</b> An accident now and then\n<b>C.</b> Full control, no accidents","buttons":[[["A","3:3:a:0"],["B","3:3:a:5"],["C","3:3:a:10"]],[["Back","3:3:back"],["Skip","3:3:skip"],["Pause","3:3:pause"]],[["Help","3:3:help"],["语言 Language","3:3:language"]]],"new_screen":true}','3:3','sent',0,NULL,NULL,'2026-03-05 02:02:20.000000','2026-03-05 02:02:20.000000','2026-03-05 02:02:20.000000');
INSERT INTO "outbox" VALUES(65,'telegram','5000000005',5,1,NULL,'edit',3,'{"text":"For <b>Fictional One</b>\nThe care team has some questions.\n\n<b>Daily self-care</b>\nTen questions about the patient&#39;s self-care. Choose what the patient really did, not what they might be able to do.\n10 questions, about 4 minutes.\n\n<b>Who is answering</b> today?\n\n✓ I answer, from what I see","buttons":[]}','3:2','sent',0,NULL,NULL,'2026-03-05 02:02:20.000000','2026-03-05 02:02:20.000000','2026-03-05 02:02:20.000000');
INSERT INTO "outbox" VALUES(66,'telegram','5000000005',5,1,NULL,'message',1,'{"text":"For <b>Fictional One</b>\n<b>Daily self-care</b> 2/10\nOver the last 2 days\nHow well could the patient <b>control their bladder</b>?\n\n<b>A.</b> No control, or has a catheter and needs help with it\n<b>B.</b> An accident now and then\n<b>C.</b> Full control, no accidents","buttons":[[["A","3:4:a:0"],["B","3:4:a:5"],["C","3:4:a:10"]],[["Back","3:4:back"],["Skip","3:4:skip"],["Pause","3:4:pause"]],[["Help","3:4:help"],["语言 Language","3:4:language"]]],"new_screen":true}','3:4','sent',0,NULL,NULL,'2026-03-05 02:02:25.000000','2026-03-05 02:02:25.000000','2026-03-05 02:02:25.000000');
INSERT INTO "outbox" VALUES(67,'telegram','5000000005',5,1,NULL,'edit',3,'{"text":"For <b>Fictional One</b>\n<b>Daily self-care</b> 1/10\nOver the last 2 days\nHow well could the patient <b>control their bowels</b>?\n\n✓ <b>No control, or someone has to give enemas</b>","buttons":[]}','3:3','sent',0,NULL,NULL,'2026-03-05 02:02:25.000000','2026-03-05 02:02:25.000000','2026-03-05 02:02:25.000000');
INSERT INTO "outbox" VALUES(68,'telegram','5000000005',5,1,NULL,'message',1,'{"text":"For <b>Fictional One</b>\n<b>Daily self-care</b> 3/10\nOver the last 2 days\nHow did the patient manage <b>washing their face, combing their hair, brushing their teeth and shaving</b>?\n\n<b>A.</b> Needs help with any of these\n<b>B.</b> Does them all alone, once the things are laid out","buttons":[[["A","3:5:a:0"],["B","3:5:a:5"]],[["Back","3:5:back"],["Skip","3:5:skip"],["Pause","3:5:pause"]],[["Help","3:5:help"],["语言 Language","3:5:language"]]],"new_screen":true}','3:5','sent',0,NULL,NULL,'2026-03-05 02:02:30.000000','2026-03-05 02:02:30.000000','2026-03-05 02:02:30.000000');
INSERT INTO "outbox" VALUES(69,'telegram','5000000005',5,1,NULL,'edit',3,'{"text":"For <b>Fictional One</b>\n<b>Daily self-care</b> 2/10\nOver the last 2 days\nHow well could the patient <b>control their bladder</b>?\n\n✓ <b>An accident now and then</b>","buttons":[]}','3:4','sent',0,NULL,NULL,'2026-03-05 02:02:30.000000','2026-03-05 02:02:30.000000','2026-03-05 02:02:30.000000');
INSERT INTO "outbox" VALUES(70,'telegram','5000000005',5,1,NULL,'message',1,'{"text":"For <b>Fictional One</b>\n<b>Daily self-care</b> 4/10\nOver the last 2 days\nHow did the patient manage a <b>bath or shower</b>?\n\n<b>A.</b> Needs help\n<b>B.</b> Bathes or showers alone","buttons":[[["A","3:6:a:0"],["B","3:6:a:5"]],[["Back","3:6:back"],["Skip","3:6:skip"],["Pause","3:6:pause"]],[["Help","3:6:help"],["语言 Language","3:6:language"]]],"new_screen":true}','3:6','sent',0,NULL,NULL,'2026-03-05 02:02:35.000000','2026-03-05 02:02:35.000000','2026-03-05 02:02:35.000000');
INSERT INTO "outbox" VALUES(71,'telegram','5000000005',5,1,NULL,'edit',3,'{"text":"For <b>Fictional One</b>\n<b>Daily self-care</b> 3/10\nOver the last 2 days\nHow did the patient manage <b>washing their face, combing their hair, brushing their teeth and shaving</b>?\n\n✓ <b>Needs help with any of these</b>","buttons":[]}','3:5','sent',0,NULL,NULL,'2026-03-05 02:02:35.000000','2026-03-05 02:02:35.000000','2026-03-05 02:02:35.000000');
INSERT INTO "outbox" VALUES(72,'telegram','5000000005',5,1,NULL,'message',1,'{"text":"For <b>Fictional One</b>\n<b>Daily self-care</b> 5/10\nOver the last 2 days\nHow did the patient manage <b>using the toilet</b>?\n\n<b>A.</b> Relies on someone for all of it\n<b>B.</b> Does part alone, with help for the rest\n<b>C.</b> Does it all alone: sitting down, getting up, clothes and wiping","buttons":[[["A","3:7:a:0"],["B","3:7:a:5"],["C","3:7:a:10"]],[["Back","3:7:back"],["Skip","3:7:skip"],["Pause","3:7:pause"]],[["Help","3:7:help"],["语言 Language","3:7:language"]]],"new_screen":true}','3:7','sent',0,NULL,NULL,'2026-03-05 02:02:40.000000','2026-03-05 02:02:40.000000','2026-03-05 02:02:40.000000');
INSERT INTO "outbox" VALUES(73,'telegram','5000000005',5,1,NULL,'edit',3,'{"text":"For <b>Fictional One</b>\n<b>Daily self-care</b> 4/10\nOver the last 2 days\nHow did the patient manage a <b>bath or shower</b>?\n\n✓ <b>Bathes or showers alone</b>","buttons":[]}','3:6','sent',0,NULL,NULL,'2026-03-05 02:02:40.000000','2026-03-05 02:02:40.000000','2026-03-05 02:02:40.000000');
INSERT INTO "outbox" VALUES(74,'telegram','5000000005',5,1,NULL,'message',1,'{"text":"For <b>Fictional One</b>\n<b>Daily self-care</b> 6/10\nOver the last 2 days\nHow did the patient manage <b>eating</b>?\n\n<b>A.</b> Cannot eat without being fed\n<b>B.</b> Needs some help, such as to cut food or spread butter, or needs food made soft, mashed or thickened\n<b>C.</b> Eats ordinary food with no help","buttons":[[["A","3:8:a:0"],["B","3:8:a:5"],["C","3:8:a:10"]],[["Back","3:8:back"],["Skip","3:8:skip"],["Pause","3:8:pause"]],[["Help","3:8:help"],["语言 Language","3:8:language"]]],"new_screen":true}','3:8','sent',0,NULL,NULL,'2026-03-05 02:02:45.000000','2026-03-05 02:02:45.000000','2026-03-05 02:02:45.000000');
INSERT INTO "outbox" VALUES(75,'telegram','5000000005',5,1,NULL,'edit',3,'{"text":"For <b>Fictional One</b>\n<b>Daily self-care</b> 5/10\nOver the last 2 days\nHow did the patient manage <b>using the toilet</b>?\n\n✓ <b>Relies on someone for all of it</b>","buttons":[]}','3:7','sent',0,NULL,NULL,'2026-03-05 02:02:45.000000','2026-03-05 02:02:45.000000','2026-03-05 02:02:45.000000');
INSERT INTO "outbox" VALUES(76,'telegram','5000000005',5,1,NULL,'message',1,'{"text":"For <b>Fictional One</b>\n<b>Daily self-care</b> 7/10\nOver the last 2 days\nHow did the patient manage <b>getting dressed</b>?\n\n<b>A.</b> Relies on someone for most or all of it\n<b>B.</b> Does about half or more alone, with help for the rest\n<b>C.</b> Dresses alone, even buttons, zips and laces","buttons":[[["A","3:9:a:0"],["B","3:9:a:5"],["C","3:9:a:10"]],[["Back","3:9:back"],["Skip","3:9:skip"],["Pause","3:9:pause"]],[["Help","3:9:help"],["语言 Language","3:9:language"]]],"new_screen":true}','3:9','sent',0,NULL,NULL,'2026-03-05 02:02:50.000000','2026-03-05 02:02:50.000000','2026-03-05 02:02:50.000000');
INSERT INTO "outbox" VALUES(77,'telegram','5000000005',5,1,NULL,'edit',3,'{"text":"For <b>Fictional One</b>\n<b>Daily self-care</b> 6/10\nOver the last 2 days\nHow did the patient manage <b>eating</b>?\n\n✓ <b>Needs some help, such as to cut food or spread butter, or needs food made soft, mashed or thickened</b>","buttons":[]}','3:8','sent',0,NULL,NULL,'2026-03-05 02:02:50.000000','2026-03-05 02:02:50.000000','2026-03-05 02:02:50.000000');
INSERT INTO "outbox" VALUES(78,'telegram','5000000005',5,1,NULL,'message',1,'{"text":"For <b>Fictional One</b>\n<b>Daily self-care</b> 8/10\nOver the last 2 days\nHow did the patient <b>get from the bed to a chair and back</b>?\n\n<b>A.</b> Cannot do it, and cannot sit steadily\n<b>B.</b> Can sit, but needs a lot of hands-on help from one or two people\n<b>C.</b> Needs a little help: a steadying hand or reminders\n<b>D.</b> Does it alone","buttons":[[["A","3:10:a:0"],["B","3:10:a:5"],["C","3:10:a:10"],["D","3:10:a:15"]],[["Back","3:10:back"],["Skip","3:10:skip"],["Pause","3:10:pause"]],[["Help","3:10:help"],["语言 Language","3:10:language"]]],"new_screen":true}','3:10','sent',0,NULL,NULL,'2026-03-05 02:02:55.000000','2026-03-05 02:02:55.000000','2026-03-05 02:02:55.000000');
INSERT INTO "outbox" VALUES(79,'telegram','5000000005',5,1,NULL,'edit',3,'{"text":"For <b>Fictional One</b>\n<b>Daily self-care</b> 7/10\nOver the last 2 days\nHow did the patient manage <b>getting dressed</b>?\n\n✓ <b>Relies on someone for most or all of it</b>","buttons":[]}','3:9','sent',0,NULL,NULL,'2026-03-05 02:02:55.000000','2026-03-05 02:02:55.000000','2026-03-05 02:02:55.000000');
INSERT INTO "outbox" VALUES(80,'telegram','5000000005',5,1,NULL,'message',1,'{"text":"For <b>Fictional One</b>\n<b>Daily self-care</b> 9/10\nOver the last 2 days\nHow did the patient <b>get about on level ground</b>, for <b>45 metres</b> (50 yards)? Working a wheelchair themselves counts.\n\n<b>A.</b> Cannot get about, or manages less than 45 m\n<b>B.</b> Goes 45 m or more in a wheelchair with no help, turning corners too\n<b>C.</b> Walks 45 m or more with one person supporting or prompting\n<b>D.</b> Walks 45 m or more alone; a stick or any other aid is fine","buttons":[[["A","3:11:a:0"],["B","3:11:a:5"],["C","3:11:a:10"],["D","3:11:a:15"]],[["Back","3:11:back"],["Skip","3:11:skip"],["Pause","3:11:pause"]],[["Help","3:11:help"],["语言 Language","3:11:language"]]],"new_screen":true}','3:11','sent',0,NULL,NULL,'2026-03-05 02:03:00.000000','2026-03-05 02:03:00.000000','2026-03-05 02:03:00.000000');
INSERT INTO "outbox" VALUES(81,'telegram','5000000005',5,1,NULL,'edit',3,'{"text":"For <b>Fictional One</b>\n<b>Daily self-care</b> 8/10\nOver the last 2 days\nHow did the patient <b>get from the bed to a chair and back</b>?\n\n✓ <b>Can sit, but needs a lot of hands-on help from one or two people</b>","buttons":[]}','3:10','sent',0,NULL,NULL,'2026-03-05 02:03:00.000000','2026-03-05 02:03:00.000000','2026-03-05 02:03:00.000000');
INSERT INTO "outbox" VALUES(82,'telegram','5000000005',5,1,NULL,'message',1,'{"text":"For <b>Fictional One</b>\n<b>Daily self-care</b> 10/10\nOver the last 2 days\nHow did the patient manage <b>going up and down stairs</b>? If they had no stairs to use, how would they manage?\n\n<b>A.</b> Cannot use stairs\n<b>B.</b> Needs someone to prompt, support or carry a walking aid\n<b>C.</b> Goes up and down alone","buttons":[[["A","3:12:a:0"],["B","3:12:a:5"],["C","3:12:a:10"]],[["Back","3:12:back"],["Skip","3:12:skip"],["Pause","3:12:pause"]],[["Help","3:12:help"],["语言 Language","3:12:language"]]],"new_screen":true}','3:12','sent',0,NULL,NULL,'2026-03-05 02:03:05.000000','2026-03-05 02:03:05.000000','2026-03-05 02:03:05.000000');
INSERT INTO "outbox" VALUES(83,'telegram','5000000005',5,1,NULL,'edit',3,'{"text":"For <b>Fictional One</b>\n<b>Daily self-care</b> 9/10\nOver the last 2 days\nHow did the patient <b>get about on level ground</b>, for <b>45 metres</b> (50 yards)? Working a wheelchair themselves counts.\n\n✓ <b>Cannot get about, or manages less than 45 m</b>","buttons":[]}','3:11','sent',0,NULL,NULL,'2026-03-05 02:03:05.000000','2026-03-05 02:03:05.000000','2026-03-05 02:03:05.000000');
INSERT INTO "outbox" VALUES(84,'telegram','5000000005',5,1,NULL,'message',1,'{"text":"For <b>Fictional One</b>\nPlease <b>check</b>, then send.\n\n1. Bowels: <b>No control, or someone has to give enemas</b>\n2. Bladder: <b>An accident now and then</b>\n3. Grooming: <b>Needs help with any of these</b>\n4. Bathing: <b>Bathes or showers alone</b>\n5. Toilet use: <b>Relies on someone for all of it</b>\n6. Feeding: <b>Needs some help, such as to cut food or spread butter, or needs food made soft, mashed or thickened</b>\n7. Dressing: <b>Relies on someone for most or all of it</b>\n8. Transfers: <b>Can sit, but needs a lot of hands-on help from one or two people</b>\n9. Mobility: <b>Cannot get about, or manages less than 45 m</b>\n10. Stairs: <b>Needs someone to prompt, support or carry a walking aid</b>\n\nIf there is <b>anything else</b> for your care team, type it here first.","buttons":[[["Send","3:13:send"]],[["Change an answer","3:13:change"]],[["Back","3:13:back"],["Pause","3:13:pause"]],[["语言 Language","3:13:language"]]],"new_screen":true}','3:13','sent',0,NULL,NULL,'2026-03-05 02:03:10.000000','2026-03-05 02:03:10.000000','2026-03-05 02:03:10.000000');
INSERT INTO "outbox" VALUES(85,'telegram','5000000005',5,1,NULL,'edit',3,'{"text":"For <b>Fictional One</b>\n<b>Daily self-care</b> 10/10\nOver the last 2 days\nHow did the patient manage <b>going up and down stairs</b>? If they had no stairs to use, how would they manage?\n\n✓ <b>Needs someone to prompt, support or carry a walking aid</b>","buttons":[]}','3:12','sent',0,NULL,NULL,'2026-03-05 02:03:10.000000','2026-03-05 02:03:10.000000','2026-03-05 02:03:10.000000');
INSERT INTO "outbox" VALUES(86,'telegram','5000000005',5,1,NULL,'message',1,'{"text":"For <b>Fictional One</b>\n<b>Thank you.</b> The answers are saved, and on their way to the care team.\nThey will get in touch if needed.\n\nThe next questions come on <b>19 Mar 2026</b>.\n\nTo check in again at any time, send /start.\n\nI am a program, not a person, and no one watches this chat live. In an emergency, call <b>120</b>.","buttons":[]}',NULL,'sent',0,NULL,NULL,'2026-03-05 02:03:15.000000','2026-03-05 02:03:15.000000','2026-03-05 02:03:15.000000');
INSERT INTO "outbox" VALUES(87,'telegram','5000000005',5,1,NULL,'edit',3,'{"text":"For <b>Fictional One</b>\n<b>Saved:</b>\n1. Bowels: <b>No control, or someone has to give enemas</b>\n2. Bladder: <b>An accident now and then</b>\n3. Grooming: <b>Needs help with any of these</b>\n4. Bathing: <b>Bathes or showers alone</b>\n5. Toilet use: <b>Relies on someone for all of it</b>\n6. Feeding: <b>Needs some help, such as to cut food or spread butter, or needs food made soft, mashed or thickened</b>\n7. Dressing: <b>Relies on someone for most or all of it</b>\n8. Transfers: <b>Can sit, but needs a lot of hands-on help from one or two people</b>\n9. Mobility: <b>Cannot get about, or manages less than 45 m</b>\n10. Stairs: <b>Needs someone to prompt, support or carry a walking aid</b>","buttons":[]}','3:13','sent',0,NULL,NULL,'2026-03-05 02:03:15.000000','2026-03-05 02:03:15.000000','2026-03-05 02:03:15.000000');
INSERT INTO "outbox" VALUES(88,'telegram','5000000001',1,1,NULL,'message',2,'{"text":"<b>Fictional One (DEMO-1)</b>\nAnswered by a caregiver, 5 Mar 2026 10:03\n\n<b>Barthel Index</b>: <b>25</b> (0–100, higher is better) · <b>severe impairment</b>\nWorst: Bowels (0), Grooming (0 Needs help with any of these), Toilet use (0 Relies on someone for all of it)\n\nWording: Rehabot’s own","buttons":[],"notice":{"interview":3}}',NULL,'sent',0,NULL,NULL,'2026-03-05 02:03:15.000000','2026-03-05 02:03:15.000000','2026-03-05 02:03:15.000000');
INSERT INTO "outbox" VALUES(89,'telegram','5000000005',5,1,NULL,'file',1,'{"name":"rehabot.ics","content":"QkVHSU46VkNBTEVOREFSDQpWRVJTSU9OOjIuMA0KUFJPRElEOi0vL1JlaGFib3QvL0VODQpCRUdJTjpWRVZFTlQNClVJRDpyZWhhYm90LTMtMjAyNjAzMTlUMDIwMDAwWg0KRFRTVEFNUDoyMDI2MDMwNVQwMjAzMTVaDQpEVFNUQVJUOjIwMjYwMzE5VDAyMDAwMFoNCkRVUkFUSU9OOlBUMTVNDQpTVU1NQVJZOlJlaGFib3Q6IGEgZmV3IHF1ZXN0aW9ucw0KQkVHSU46VkFMQVJNDQpBQ1RJT046RElTUExBWQ0KVFJJR0dFUjpQVDBTDQpERVNDUklQVElPTjpSZWhhYm90OiBhIGZldyBxdWVzdGlvbnMNCkVORDpWQUxBUk0NCkVORDpWRVZFTlQNCkVORDpWQ0FMRU5EQVINCg=="}',NULL,'sent',0,NULL,NULL,'2026-03-05 02:03:15.000000','2026-03-05 02:03:15.000000','2026-03-05 02:03:15.000000');
INSERT INTO "outbox" VALUES(90,'telegram','5000000001',1,2,NULL,'message',1,'{"text":"For <b>虚构患者 (DEMO-2)</b>\n<b>Daily self-care</b>\nTen questions about the patient&#39;s self-care. Choose what the patient really did, not what they might be able to do.\n10 questions, about 4 minutes.","buttons":[[["Start","4:1:begin"]],[["Later","4:1:pause"],["语言 Language","4:1:language"]]],"new_screen":true}','4:1','sent',0,NULL,NULL,'2026-03-05 02:03:20.000000','2026-03-05 02:03:20.000000','2026-03-05 02:03:20.000000');
INSERT INTO "outbox" VALUES(91,'telegram','5000000001',1,2,NULL,'edit',3,'{"text":"For <b>虚构患者 (DEMO-2)</b>\nNo assessment is open.","buttons":[]}','4:0','sent',0,NULL,NULL,'2026-03-05 02:03:20.000000','2026-03-05 02:03:20.000000','2026-03-05 02:03:20.000000');
INSERT INTO "outbox" VALUES(92,'telegram','5000000001',1,2,NULL,'message',1,'{"text":"For <b>虚构患者 (DEMO-2)</b>\n<b>Daily self-care</b> 1/10\nOver the last 2 days\nHow well could the patient <b>control their bowels</b>?\n\n<b>A.</b> No control, or someone has to give enemas [0]\n<b>B.</b> An accident now and then [5]\n<b>C.</b> Full control, no accidents [10]","buttons":[[["A","4:2:a:0"],["B","4:2:a:5"],["C","4:2:a:10"]],[["Back","4:2:back"],["Skip","4:2:skip"],["Pause","4:2:pause"]],[["Help","4:2:help"],["语言 Language","4:2:language"]]],"new_screen":true}','4:2','sent',0,NULL,NULL,'2026-03-05 02:03:25.000000','2026-03-05 02:03:25.000000','2026-03-05 02:03:25.000000');
INSERT INTO "outbox" VALUES(93,'telegram','5000000001',1,2,NULL,'edit',3,'{"text":"For <b>虚构患者 (DEMO-2)</b>\n<b>Daily self-care</b>\nTen questions about the patient&#39;s self-care. Choose what the patient really did, not what they might be able to do.\n10 questions, about 4 minutes.\n\n✓ Start","buttons":[]}','4:1','sent',0,NULL,NULL,'2026-03-05 02:03:25.000000','2026-03-05 02:03:25.000000','2026-03-05 02:03:25.000000');
INSERT INTO "outbox" VALUES(94,'telegram','5000000001',1,2,NULL,'message',1,'{"text":"For <b>虚构患者 (DEMO-2)</b>\n<b>Daily self-care</b> 2/10\nOver the last 2 days\nHow well could the patient <b>control their bladder</b>?\n\n<b>A.</b> No control, or has a catheter and needs help with it [0]\n<b>B.</b> An accident now and then [5]\n<b>C.</b> Full control, no accidents [10]","buttons":[[["A","4:3:a:0"],["B","4:3:a:5"],["C","4:3:a:10"]],[["Back","4:3:back"],["Skip","4:3:skip"],["Pause","4:3:pause"]],[["Help","4:3:help"],["语言 Language","4:3:language"]]],"new_screen":true}','4:3','sent',0,NULL,NULL,'2026-03-05 02:03:30.000000','2026-03-05 02:03:30.000000','2026-03-05 02:03:30.000000');
INSERT INTO "outbox" VALUES(95,'telegram','5000000001',1,2,NULL,'edit',3,'{"text":"For <b>虚构患者 (DEMO-2)</b>\n<b>Daily self-care</b> 1/10\nOver the last 2 days\nHow well could the patient <b>control their bowels</b>?\n\n✓ <b>0 No control, or someone has to give enemas</b>","buttons":[]}','4:2','sent',0,NULL,NULL,'2026-03-05 02:03:30.000000','2026-03-05 02:03:30.000000','2026-03-05 02:03:30.000000');
INSERT INTO "outbox" VALUES(96,'telegram','5000000001',1,2,NULL,'message',1,'{"text":"For <b>虚构患者 (DEMO-2)</b>\n<b>Daily self-care</b> 3/10\nOver the last 2 days\nHow did the patient manage <b>washing their face, combing their hair, brushing their teeth and shaving</b>?\n\n<b>A.</b> Needs help with any of these [0]\n<b>B.</b> Does them all alone, once the things are laid out [5]","buttons":[[["A","4:4:a:0"],["B","4:4:a:5"]],[["Back","4:4:back"],["Skip","4:4:skip"],["Pause","4:4:pause"]],[["Help","4:4:help"],["语言 Language","4:4:language"]]],"new_screen":true}','4:4','sent',0,NULL,NULL,'2026-03-05 02:03:35.000000','2026-03-05 02:03:35.000000','2026-03-05 02:03:35.000000');
INSERT INTO "outbox" VALUES(97,'telegram','5000000001',1,2,NULL,'edit',3,'{"text":"For <b>虚构患者 (DEMO-2)</b>\n<b>Daily self-care</b> 2/10\nOver the last 2 days\nHow well could the patient <b>control their bladder</b>?\n\n✓ <b>5 An accident now and then</b>","buttons":[]}','4:3','sent',0,NULL,NULL,'2026-03-05 02:03:35.000000','2026-03-05 02:03:35.000000','2026-03-05 02:03:35.000000');
INSERT INTO "outbox" VALUES(98,'telegram','5000000001',1,2,NULL,'message',1,'{"text":"For <b>虚构患者 (DEMO-2)</b>\nStopped. I will send no questions or reminders until you start again.","buttons":[[["Start again","4:5:start"]]],"new_screen":true}','4:5','sent',0,NULL,NULL,'2026-03-05 02:03:40.000000','2026-03-05 02:03:40.000000','2026-03-05 02:03:40.000000');
INSERT INTO "outbox" VALUES(99,'telegram','5000000001',1,2,NULL,'edit',3,'{"text":"For <b>虚构患者 (DEMO-2)</b>\n<b>Daily self-care</b> 3/10\nOver the last 2 days\nHow did the patient manage <b>washing their face, combing their hair, brushing their teeth and shaving</b>?\n\n<b>A.</b> Needs help with any of these [0]\n<b>B.</b> Does them all alone, once the things are laid out [5]","buttons":[]}','4:4','sent',0,NULL,NULL,'2026-03-05 02:03:40.000000','2026-03-05 02:03:40.000000','2026-03-05 02:03:40.000000');
INSERT INTO "outbox" VALUES(100,'telegram','5000000001',1,2,NULL,'message',2,'{"text":"<b>虚构患者 (DEMO-2)</b>\nAnswered by a clinician, 5 Mar 2026 10:03\n<b>Unfinished</b>; closed as incomplete.\n\n<b>Barthel Index</b> (not sent): no score; between 5 and 85 (0–100, higher is better)\nWorst: Bowels (0), Bladder (5 An accident now and then)\nNot answered: 8 of 10\n\nWording: Rehabot’s own","buttons":[],"notice":{"interview":4}}',NULL,'sent',0,NULL,NULL,'2026-03-05 02:03:40.000000','2026-03-05 02:03:40.000000','2026-03-05 02:03:40.000000');
INSERT INTO "outbox" VALUES(101,'telegram','5000000005',5,1,NULL,'message',0,'{"text":"This may be an emergency. <b>Call 120 now.</b>\nStay with them, and note when it began. Give nothing to eat or drink.\n\nI am sending an alert to the care team. They may not see it straight away, so <b>do not wait</b> for them.","buttons":[]}',NULL,'sent',0,NULL,NULL,'2026-03-05 02:03:45.000000','2026-03-05 02:03:45.000000','2026-03-05 02:03:45.000000');
INSERT INTO "outbox" VALUES(102,'telegram','5000000001',1,1,3,'message',0,'{"text":"🚨 <b>URGENT: Possible medical emergency</b>\nThey wrote: “He has chest pain”\n\n<b>Fictional One (DEMO-1)</b>\nFrom a caregiver, 5 Mar 2026 10:03","buttons":[[["Acknowledge","d:acknowledge:3"]],[["Reply…","d:reply_alert:3"]]],"notice":{"alert":3,"heading":null}}',NULL,'sent',0,NULL,NULL,'2026-03-05 02:03:45.000000','2026-03-05 02:03:45.000000','2026-03-05 02:03:45.000000');
INSERT INTO "outbox" VALUES(103,'telegram','5000000003',3,1,NULL,'message',2,'{"text":"The care team has some questions.\n\n<b>Tiredness</b>\nNine statements about tiredness. For each, choose how much you agree. Here <b>1 is completely disagree</b> and <b>7 is fully agree</b>.\n9 questions, about 3 minutes.\n\n<b>Who is answering</b> today?","buttons":[[["I am the patient","1:8:who:patient"]],[["The patient, with help to tap","1:8:who:assisted"]],[["A caregiver, for the patient","1:8:who:caregiver"]],[["Later","1:8:pause"],["语言 Language","1:8:language"]]],"new_screen":true}','1:8','sent',0,NULL,NULL,'2026-03-05 02:03:45.000000','2026-03-05 02:03:45.000000','2026-03-05 02:03:45.000000');
INSERT INTO "outbox" VALUES(104,'telegram','5000000003',3,1,NULL,'edit',3,'{"text":"No questions are waiting. You can start a short check-in whenever you like, or type a message for the care team.","buttons":[]}','1:7','sent',0,NULL,NULL,'2026-03-05 02:03:45.000000','2026-03-05 02:03:45.000000','2026-03-05 02:03:45.000000');
INSERT INTO "outbox" VALUES(105,'telegram','5000000003',3,1,NULL,'message',1,'{"text":"<b>Tiredness</b> 1/9\nThink of the last week. How much do you agree?\nWhen I am tired, I have <b>less drive</b> to do things.","buttons":[[["1 Completely disagree","1:9:a:1"]],[["2 Disagree","1:9:a:2"]],[["3 Slightly disagree","1:9:a:3"]],[["4 Neutral","1:9:a:4"]],[["5 Slightly agree","1:9:a:5"]],[["6 Agree","1:9:a:6"]],[["7 Fully agree","1:9:a:7"]],[["Back","1:9:back"],["Skip","1:9:skip"],["Pause","1:9:pause"]],[["Help","1:9:help"],["语言 Language","1:9:language"]]],"new_screen":true}','1:9','sent',0,NULL,NULL,'2026-03-05 02:03:50.000000','2026-03-05 02:03:50.000000','2026-03-05 02:03:50.000000');
INSERT INTO "outbox" VALUES(106,'telegram','5000000003',3,1,NULL,'edit',3,'{"text":"The care team has some questions.\n\n<b>Tiredness</b>\nNine statements about tiredness. For each, choose how much you agree. Here <b>1 is completely disagree</b> and <b>7 is fully agree</b>.\n9 questions, about 3 minutes.\n\n<b>Who is answering</b> today?\n\n✓ I am the patient","buttons":[]}','1:8','sent',0,NULL,NULL,'2026-03-05 02:03:50.000000','2026-03-05 02:03:50.000000','2026-03-05 02:03:50.000000');
INSERT INTO "outbox" VALUES(107,'telegram','5000000003',3,1,NULL,'message',1,'{"text":"<b>Tiredness</b> 2/9\nThink of the last week. How much do you agree?\n<b>Exercising</b> makes me tired.","buttons":[[["1 Completely disagree","1:10:a:1"]],[["2 Disagree","1:10:a:2"]],[["3 Slightly disagree","1:10:a:3"]],[["4 Neutral","1:10:a:4"]],[["5 Slightly agree","1:10:a:5"]],[["6 Agree","1:10:a:6"]],[["7 Fully agree","1:10:a:7"]],[["Back","1:10:back"],["Skip","1:10:skip"],["Pause","1:10:pause"]],[["Help","1:10:help"],["语言 Language","1:10:language"]]],"new_screen":true}','1:10','sent',0,NULL,NULL,'2026-03-05 02:03:55.000000','2026-03-05 02:03:55.000000','2026-03-05 02:03:55.000000');
INSERT INTO "outbox" VALUES(108,'telegram','5000000003',3,1,NULL,'edit',3,'{"text":"<b>Tiredness</b> 1/9\nThink of the last week. How much do you agree?\nWhen I am tired, I have <b>less drive</b> to do things.\n\n✓ <b>7 Fully agree</b>","buttons":[]}','1:9','sent',0,NULL,NULL,'2026-03-05 02:03:55.000000','2026-03-05 02:03:55.000000','2026-03-05 02:03:55.000000');
INSERT INTO "outbox" VALUES(109,'telegram','5000000003',3,1,NULL,'message',1,'{"text":"<b>Tiredness</b> 3/9\nThink of the last week. How much do you agree?\nI <b>get tired quickly</b>, even after a small effort.","buttons":[[["1 Completely disagree","1:11:a:1"]],[["2 Disagree","1:11:a:2"]],[["3 Slightly disagree","1:11:a:3"]],[["4 Neutral","1:11:a:4"]],[["5 Slightly agree","1:11:a:5"]],[["6 Agree","1:11:a:6"]],[["7 Fully agree","1:11:a:7"]],[["Back","1:11:back"],["Skip","1:11:skip"],["Pause","1:11:pause"]],[["Help","1:11:help"],["语言 Language","1:11:language"]]],"new_screen":true}','1:11','sent',0,NULL,NULL,'2026-03-05 02:04:00.000000','2026-03-05 02:04:00.000000','2026-03-05 02:04:00.000000');
INSERT INTO "outbox" VALUES(110,'telegram','5000000003',3,1,NULL,'edit',3,'{"text":"<b>Tiredness</b> 2/9\nThink of the last week. How much do you agree?\n<b>Exercising</b> makes me tired.\n\n✓ <b>6 Agree</b>","buttons":[]}','1:10','sent',0,NULL,NULL,'2026-03-05 02:04:00.000000','2026-03-05 02:04:00.000000','2026-03-05 02:04:00.000000');
INSERT INTO "outbox" VALUES(111,'telegram','5000000003',3,1,NULL,'message',1,'{"text":"<b>Tiredness</b> 4/9\nThink of the last week. How much do you agree?\nTiredness gets in the way of <b>what my body can do</b>.","buttons":[[["1 Completely disagree","1:12:a:1"]],[["2 Disagree","1:12:a:2"]],[["3 Slightly disagree","1:12:a:3"]],[["4 Neutral","1:12:a:4"]],[["5 Slightly agree","1:12:a:5"]],[["6 Agree","1:12:a:6"]],[["7 Fully agree","1:12:a:7"]],[["Back","1:12:back"],["Skip","1:12:skip"],["Pause","1:12:pause"]],[["Help","1:12:help"],["语言 Language","1:12:language"]]],"new_screen":true}','1:12','sent',0,NULL,NULL,'2026-03-05 02:04:05.000000','2026-03-05 02:04:05.000000','2026-03-05 02:04:05.000000');
INSERT INTO "outbox" VALUES(112,'telegram','5000000003',3,1,NULL,'edit',3,'{"text":"<b>Tiredness</b> 3/9\nThink of the last week. How much do you agree?\nI <b>get tired quickly</b>, even after a small effort.\n\n✓ <b>5 Slightly agree</b>","buttons":[]}','1:11','sent',0,NULL,NULL,'2026-03-05 02:04:05.000000','2026-03-05 02:04:05.000000','2026-03-05 02:04:05.000000');
CREATE TABLE passwordlink (
	id INTEGER NOT NULL, 
	code_hash VARCHAR NOT NULL, 
	clinician_id INTEGER, 
	expires_at DATETIME NOT NULL, 
	CONSTRAINT pk_passwordlink PRIMARY KEY (id), 
	CONSTRAINT fk_passwordlink_clinician_id FOREIGN KEY(clinician_id) REFERENCES clinician (id) ON DELETE CASCADE, 
	CONSTRAINT uq_passwordlink_code_hash UNIQUE (code_hash)
);
CREATE TABLE patient (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	code VARCHAR NOT NULL, 
	name VARCHAR NOT NULL, 
	language VARCHAR NOT NULL, 
	timezone VARCHAR, 
	clinician_id INTEGER NOT NULL, 
	home_since DATE, 
	notify_url VARCHAR, 
	enrolled_at DATETIME NOT NULL, 
	discharged_at DATETIME, stopped_by_death JSON, died_on DATE, born_on DATE, stroke_on DATE, phone VARCHAR, email VARCHAR, sex VARCHAR, communication VARCHAR, search_key VARCHAR DEFAULT '' NOT NULL, pictures BOOLEAN DEFAULT 0 NOT NULL, route_choices JSON, pass_on_at DATETIME, 
	CONSTRAINT fk_patient_clinician_id FOREIGN KEY(clinician_id) REFERENCES clinician (id), 
	CONSTRAINT uq_patient_code UNIQUE (code)
);
INSERT INTO "patient" VALUES(1,'DEMO-1','Fictional One','en',NULL,1,NULL,NULL,'2026-03-05 02:00:10.000000',NULL,'null',NULL,NULL,NULL,NULL,NULL,NULL,NULL,'fictionalone demo1',0,'null',NULL);
INSERT INTO "patient" VALUES(2,'DEMO-2','虚构患者','zh','America/New_York',1,'2026-03-01',NULL,'2026-03-05 02:00:10.000000',NULL,'null',NULL,NULL,NULL,NULL,NULL,NULL,NULL,'xugouhuanzhe 虚构患者 xghz demo2',0,'null',NULL);
CREATE TABLE "person" (
	id INTEGER NOT NULL, 
	language VARCHAR NOT NULL, 
	PRIMARY KEY (id)
);
INSERT INTO "person" VALUES(1,'en');
INSERT INTO "person" VALUES(2,'zh');
INSERT INTO "person" VALUES(3,'en');
INSERT INTO "person" VALUES(4,'zh');
INSERT INTO "person" VALUES(5,'en');
CREATE TABLE prompt (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	patient_id INTEGER NOT NULL, 
	conversation_id INTEGER, 
	caregiver_id INTEGER, 
	channel VARCHAR NOT NULL, 
	news VARCHAR NOT NULL, 
	at DATETIME NOT NULL, 
	has_failed BOOLEAN NOT NULL, 
	CONSTRAINT fk_prompt_patient_id FOREIGN KEY(patient_id) REFERENCES patient (id) ON DELETE CASCADE, 
	CONSTRAINT fk_prompt_conversation_id FOREIGN KEY(conversation_id) REFERENCES conversation (id) ON DELETE CASCADE, 
	CONSTRAINT fk_prompt_caregiver_id FOREIGN KEY(caregiver_id) REFERENCES caregiver (id) ON DELETE CASCADE
);
INSERT INTO "prompt" VALUES(1,1,1,NULL,'telegram','questions','2026-03-05 02:00:40.000000',0);
INSERT INTO "prompt" VALUES(2,2,2,NULL,'telegram','questions','2026-03-05 02:01:10.000000',0);
INSERT INTO "prompt" VALUES(3,1,3,NULL,'telegram','questions','2026-03-05 02:02:15.000000',0);
INSERT INTO "prompt" VALUES(4,1,1,NULL,'telegram','questions','2026-03-05 02:03:45.000000',0);
CREATE TABLE receipt (
	id INTEGER NOT NULL, 
	conversation_id INTEGER NOT NULL, 
	"key" VARCHAR NOT NULL, 
	at DATETIME NOT NULL, 
	CONSTRAINT pk_receipt PRIMARY KEY (id), 
	CONSTRAINT fk_receipt_conversation_id FOREIGN KEY(conversation_id) REFERENCES conversation (id) ON DELETE CASCADE, 
	CONSTRAINT uq_receipt_conversation_id_key UNIQUE (conversation_id, "key")
);
CREATE TABLE recording (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	note_id INTEGER NOT NULL, 
	channel VARCHAR NOT NULL, 
	screen INTEGER, 
	source VARCHAR, 
	status VARCHAR NOT NULL, 
	transcript VARCHAR, 
	attempts INTEGER NOT NULL, 
	due_at DATETIME, 
	CONSTRAINT fk_recording_note_id FOREIGN KEY(note_id) REFERENCES note (id) ON DELETE CASCADE
);
CREATE TABLE reply (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	patient_id INTEGER NOT NULL, 
	conversation_id INTEGER, 
	clinician_id INTEGER, 
	alert_id INTEGER, 
	role VARCHAR NOT NULL, 
	text VARCHAR NOT NULL, 
	at DATETIME NOT NULL, 
	delivered_at DATETIME, 
	seen_at DATETIME, 
	CONSTRAINT fk_reply_patient_id FOREIGN KEY(patient_id) REFERENCES patient (id) ON DELETE CASCADE, 
	CONSTRAINT fk_reply_conversation_id FOREIGN KEY(conversation_id) REFERENCES conversation (id) ON DELETE SET NULL, 
	CONSTRAINT fk_reply_clinician_id FOREIGN KEY(clinician_id) REFERENCES clinician (id) ON DELETE SET NULL, 
	CONSTRAINT fk_reply_alert_id FOREIGN KEY(alert_id) REFERENCES alert (id) ON DELETE SET NULL
);
CREATE TABLE schedule (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	patient_id INTEGER NOT NULL, 
	protocol VARCHAR, 
	steps JSON NOT NULL, 
	role VARCHAR, 
	starts_on DATE NOT NULL, 
	next_on DATE NOT NULL, 
	next_at DATETIME, counts_from VARCHAR, 
	CONSTRAINT fk_schedule_patient_id FOREIGN KEY(patient_id) REFERENCES patient (id) ON DELETE CASCADE
);
INSERT INTO "schedule" VALUES(1,1,NULL,'[{"flows":["pain"],"every":"2w"}]',NULL,'2026-03-05','2026-03-19','2026-03-19 02:00:00.000000',NULL);
INSERT INTO "schedule" VALUES(2,2,'stroke','[{"flows":["checkin"],"every":"1w","until":"1m"},{"flows":["full"],"at":["1m","3m","6m"]}]',NULL,'2026-03-01','2026-03-08','2026-03-08 14:00:00.000000',NULL);
CREATE TABLE secondfactor (
	id INTEGER NOT NULL, 
	clinician_id INTEGER NOT NULL, 
	secret VARCHAR NOT NULL, 
	last_step INTEGER NOT NULL, 
	recovery_hashes JSON NOT NULL, 
	CONSTRAINT pk_secondfactor PRIMARY KEY (id), 
	CONSTRAINT fk_secondfactor_clinician_id FOREIGN KEY(clinician_id) REFERENCES clinician (id) ON DELETE CASCADE
);
CREATE TABLE share (
	id INTEGER NOT NULL, 
	patient_id INTEGER NOT NULL, 
	clinician_id INTEGER NOT NULL, 
	CONSTRAINT pk_share PRIMARY KEY (id), 
	CONSTRAINT fk_share_clinician_id FOREIGN KEY(clinician_id) REFERENCES clinician (id) ON DELETE CASCADE, 
	CONSTRAINT fk_share_patient_id FOREIGN KEY(patient_id) REFERENCES patient (id) ON DELETE CASCADE, 
	CONSTRAINT uq_share_patient_id_clinician_id UNIQUE (patient_id, clinician_id)
);
CREATE TABLE signinattempt (
	id INTEGER NOT NULL, 
	handle_hash VARCHAR NOT NULL, 
	at DATETIME NOT NULL, source VARCHAR DEFAULT '' NOT NULL, 
	CONSTRAINT pk_signinattempt PRIMARY KEY (id)
);
CREATE TABLE signinlink (
	id INTEGER NOT NULL, 
	conversation_id INTEGER NOT NULL, 
	code_hash VARCHAR NOT NULL, 
	address_hash VARCHAR, 
	expires_at DATETIME NOT NULL, 
	CONSTRAINT pk_signinlink PRIMARY KEY (id), 
	CONSTRAINT uq_signinlink_code_hash UNIQUE (code_hash), 
	CONSTRAINT fk_signinlink_conversation_id FOREIGN KEY(conversation_id) REFERENCES conversation (id) ON DELETE CASCADE
);
CREATE TABLE sitting (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	interview_id INTEGER NOT NULL, 
	patient_id INTEGER NOT NULL, 
	flow VARCHAR NOT NULL, 
	edition VARCHAR NOT NULL, 
	status VARCHAR NOT NULL, 
	origin VARCHAR NOT NULL, 
	respondent VARCHAR NOT NULL, 
	language VARCHAR NOT NULL, 
	started_at DATETIME NOT NULL, 
	ended_at DATETIME, error_at DATETIME, error_by VARCHAR, error_reason VARCHAR, pictures BOOLEAN DEFAULT 0 NOT NULL, 
	CONSTRAINT fk_sitting_edition FOREIGN KEY(edition) REFERENCES edition (id), 
	CONSTRAINT fk_sitting_interview_id FOREIGN KEY(interview_id) REFERENCES interview (id) ON DELETE CASCADE, 
	CONSTRAINT fk_sitting_patient_id FOREIGN KEY(patient_id) REFERENCES patient (id) ON DELETE CASCADE
);
INSERT INTO "sitting" VALUES(1,1,1,'pain','604eb467a0540e8e','completed','chat','patient','en','2026-03-05 02:00:50.000000','2026-03-05 02:01:10.000000',NULL,NULL,NULL,0);
INSERT INTO "sitting" VALUES(2,2,2,'phq9','ad2711c72b77c07c','completed','chat','patient','zh','2026-03-05 02:01:20.000000','2026-03-05 02:02:15.000000',NULL,NULL,NULL,0);
INSERT INTO "sitting" VALUES(3,3,1,'barthel','a443ccba7e118354','completed','chat','caregiver','en','2026-03-05 02:02:25.000000','2026-03-05 02:03:15.000000',NULL,NULL,NULL,0);
INSERT INTO "sitting" VALUES(4,4,2,'barthel','a443ccba7e118354','incomplete','chat','clinician','en','2026-03-05 02:03:30.000000','2026-03-05 02:03:40.000000',NULL,NULL,NULL,0);
INSERT INTO "sitting" VALUES(5,5,1,'fss','d423b82ce2485e99','in_progress','chat','patient','en','2026-03-05 02:03:55.000000',NULL,NULL,NULL,NULL,0);
CREATE TABLE tablechoices (
	"key" VARCHAR NOT NULL, 
	choices JSON NOT NULL, 
	CONSTRAINT pk_tablechoices PRIMARY KEY ("key")
);
CREATE TABLE websession (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	token_hash VARCHAR NOT NULL, 
	kind VARCHAR NOT NULL, 
	person_id INTEGER NOT NULL, 
	opened_at DATETIME NOT NULL, 
	expires_at DATETIME NOT NULL, 
	notice VARCHAR, 
	bedside_id INTEGER, 
	locked BOOLEAN NOT NULL, only_chats JSON, 
	CONSTRAINT fk_websession_bedside_id FOREIGN KEY(bedside_id) REFERENCES conversation (id) ON DELETE SET NULL, 
	CONSTRAINT fk_websession_person_id FOREIGN KEY(person_id) REFERENCES person (id) ON DELETE CASCADE, 
	CONSTRAINT uq_websession_token_hash UNIQUE (token_hash)
);
CREATE TABLE wechatreceipt (
	id INTEGER NOT NULL, 
	key_hash VARCHAR NOT NULL, 
	reply VARCHAR NOT NULL, 
	CONSTRAINT pk_wechatreceipt PRIMARY KEY (id), 
	CONSTRAINT uq_wechatreceipt_key_hash UNIQUE (key_hash)
);
CREATE TABLE wechatvisit (
	id INTEGER NOT NULL, 
	token_hash VARCHAR NOT NULL, 
	state_hash VARCHAR, 
	began_at DATETIME NOT NULL, 
	is_retry BOOLEAN NOT NULL, 
	openid VARCHAR, 
	is_just_back BOOLEAN NOT NULL, 
	was_asked BOOLEAN NOT NULL, 
	CONSTRAINT pk_wechatvisit PRIMARY KEY (id), 
	CONSTRAINT uq_wechatvisit_token_hash UNIQUE (token_hash)
);
CREATE TABLE wording (
	flow VARCHAR NOT NULL, 
	name VARCHAR NOT NULL, 
	texts JSON NOT NULL, 
	imported_at DATETIME NOT NULL, 
	CONSTRAINT pk_wording PRIMARY KEY (flow)
);
INSERT INTO "wording" VALUES('pain','Example wording','{"pain.pain.ask":{"en":"How much has it hurt?","zh":"有多疼？"}}','2026-03-05 02:00:40.000000');
CREATE TABLE wrongbirthdate (
	id INTEGER NOT NULL, 
	patient_id INTEGER NOT NULL, 
	key_hash VARCHAR NOT NULL, 
	at DATETIME NOT NULL, 
	CONSTRAINT pk_wrongbirthdate PRIMARY KEY (id), 
	CONSTRAINT fk_wrongbirthdate_patient_id FOREIGN KEY(patient_id) REFERENCES patient (id) ON DELETE CASCADE
);
CREATE INDEX ix_auditentry_patient_id ON auditentry (patient_id);
CREATE INDEX ix_inbox_chat_id ON inbox (chat_id);
CREATE INDEX ix_inbox_status_chat_id_id ON inbox (status, chat_id, id);
CREATE INDEX ix_signinattempt_at ON signinattempt (at);
CREATE INDEX ix_signinattempt_handle_hash ON signinattempt (handle_hash);
CREATE INDEX ix_passwordlink_clinician_id ON passwordlink (clinician_id);
CREATE INDEX ix_patient_clinician_id ON patient (clinician_id);
CREATE INDEX ix_conversation_expires_at ON conversation (expires_at);
CREATE INDEX ix_conversation_pass_on_at ON conversation (pass_on_at);
CREATE INDEX ix_conversation_patient_id ON conversation (patient_id);
CREATE INDEX ix_conversation_person_id ON conversation (person_id);
CREATE INDEX ix_conversation_report_at ON conversation (report_at);
CREATE INDEX ix_schedule_next_at ON schedule (next_at);
CREATE INDEX ix_schedule_patient_id ON schedule (patient_id);
CREATE INDEX ix_share_clinician_id ON share (clinician_id);
CREATE INDEX ix_share_patient_id ON share (patient_id);
CREATE INDEX ix_assignment_closed_at_overdue_at_patient_id ON assignment (closed_at, overdue_at, patient_id);
CREATE INDEX ix_assignment_conversation_id ON assignment (conversation_id);
CREATE INDEX ix_assignment_digest_at ON assignment (digest_at);
CREATE INDEX ix_assignment_patient_id ON assignment (patient_id);
CREATE INDEX ix_assignment_patient_id_status ON assignment (patient_id, status);
CREATE INDEX ix_assignment_prompt_at ON assignment (prompt_at);
CREATE INDEX ix_assignment_retract_at ON assignment (retract_at);
CREATE INDEX ix_assignment_schedule_id ON assignment (schedule_id);
CREATE INDEX ix_chatline_conversation_id ON chatline (conversation_id);
CREATE INDEX ix_consent_conversation_id ON consent (conversation_id);
CREATE INDEX ix_receipt_conversation_id ON receipt (conversation_id);
CREATE INDEX ix_receipt_conversation_id_at ON receipt (conversation_id, at);
CREATE INDEX ix_websession_bedside_id ON websession (bedside_id);
CREATE INDEX ix_websession_expires_at ON websession (expires_at);
CREATE INDEX ix_websession_person_id ON websession (person_id);
CREATE INDEX ix_interview_assignment_id ON interview (assignment_id);
CREATE INDEX ix_interview_conversation_id ON interview (conversation_id);
CREATE INDEX ix_interview_digest_at ON interview (digest_at);
CREATE INDEX ix_interview_patient_id ON interview (patient_id);
CREATE INDEX ix_interview_remind_at ON interview (remind_at);
CREATE INDEX ix_interview_reported_at ON interview (reported_at);
CREATE INDEX ix_interview_seen_at_reported_at_patient_id ON interview (seen_at, reported_at, patient_id);
CREATE INDEX ix_interview_worse_reported_at_patient_id ON interview (worse, reported_at, patient_id);
CREATE INDEX ix_sitting_interview_id ON sitting (interview_id);
CREATE INDEX ix_sitting_patient_id ON sitting (patient_id);
CREATE INDEX ix_sitting_patient_id_flow_started_at ON sitting (patient_id, flow, started_at);
CREATE INDEX ix_alert_closed_at ON alert (closed_at);
CREATE INDEX ix_alert_conversation_id ON alert (conversation_id);
CREATE INDEX ix_alert_patient_id ON alert (patient_id);
CREATE INDEX ix_alert_repeat_at ON alert (repeat_at);
CREATE INDEX ix_alert_sitting_id ON alert (sitting_id);
CREATE INDEX ix_answer_sitting_id ON answer (sitting_id);
CREATE INDEX ix_outbox_address_status ON outbox (address, status);
CREATE INDEX ix_outbox_alert_id ON outbox (alert_id);
CREATE INDEX ix_outbox_patient_id ON outbox (patient_id);
CREATE INDEX ix_outbox_person_id ON outbox (person_id);
CREATE INDEX ix_outbox_screen ON outbox (screen);
CREATE INDEX ix_outbox_status_channel_priority_id ON outbox (status, channel, priority, id);
CREATE INDEX ix_address_person_id ON address (person_id);
CREATE INDEX ix_formercode_patient_id ON formercode (patient_id);
CREATE INDEX ix_caregiver_patient_id ON caregiver (patient_id);
CREATE INDEX ix_caregiver_conversation_id ON caregiver (conversation_id);
CREATE INDEX ix_invitation_person_id ON invitation (person_id);
CREATE INDEX ix_invitation_patient_id ON invitation (patient_id);
CREATE INDEX ix_invitation_caregiver_id ON invitation (caregiver_id);
CREATE INDEX ix_reply_alert_id ON reply (alert_id);
CREATE INDEX ix_reply_patient_id ON reply (patient_id);
CREATE INDEX ix_reply_conversation_id ON reply (conversation_id);
CREATE INDEX ix_logentry_alert_id ON logentry (alert_id);
CREATE INDEX ix_logentry_patient_id ON logentry (patient_id);
CREATE INDEX ix_note_interview_id ON note (interview_id);
CREATE INDEX ix_note_patient_id ON note (patient_id);
CREATE INDEX ix_note_seen_at_at_patient_id ON note (seen_at, at, patient_id);
CREATE INDEX ix_note_conversation_id ON note (conversation_id);
CREATE INDEX ix_note_escalate_at ON note (escalate_at);
CREATE INDEX ix_note_handled_at_patient_id ON note (handled_at, patient_id);
CREATE INDEX ix_note_handled_at_escalated_at ON note (handled_at, escalated_at);
CREATE INDEX ix_clinician_back_at ON clinician (back_at);
CREATE INDEX ix_patient_pass_on_at ON patient (pass_on_at);
CREATE INDEX ix_prompt_patient_id ON prompt (patient_id);
CREATE INDEX ix_prompt_at ON prompt (at);
CREATE INDEX ix_prompt_conversation_id ON prompt (conversation_id);
CREATE INDEX ix_prompt_caregiver_id ON prompt (caregiver_id);
CREATE INDEX ix_recording_note_id ON recording (note_id);
CREATE INDEX ix_recording_due_at ON recording (due_at);
CREATE INDEX ix_audio_recording_id ON audio (recording_id);
CREATE INDEX ix_wechatvisit_began_at ON wechatvisit (began_at);
CREATE INDEX ix_signinlink_conversation_id ON signinlink (conversation_id);
CREATE INDEX ix_signinlink_expires_at ON signinlink (expires_at);
CREATE INDEX ix_wrongbirthdate_patient_id ON wrongbirthdate (patient_id);
CREATE INDEX ix_linkrequest_conversation_id ON linkrequest (conversation_id);
CREATE INDEX ix_linkrequest_patient_id ON linkrequest (patient_id);
CREATE INDEX ix_secondfactor_clinician_id ON secondfactor (clinician_id);
CREATE INDEX ix_knownbrowser_clinician_id ON knownbrowser (clinician_id);
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('clinician',2);
INSERT INTO "sqlite_sequence" VALUES('outbox',112);
INSERT INTO "sqlite_sequence" VALUES('patient',2);
INSERT INTO "sqlite_sequence" VALUES('conversation',4);
INSERT INTO "sqlite_sequence" VALUES('assignment',5);
INSERT INTO "sqlite_sequence" VALUES('prompt',4);
INSERT INTO "sqlite_sequence" VALUES('schedule',2);
INSERT INTO "sqlite_sequence" VALUES('interview',5);
INSERT INTO "sqlite_sequence" VALUES('sitting',5);
INSERT INTO "sqlite_sequence" VALUES('alert',3);
COMMIT;
