-- Simulated people in three studies: a rated tender, a timed one with hidden names, and a room.
BEGIN TRANSACTION;
CREATE TABLE address_lists (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	study_id INTEGER NOT NULL, 
	names JSON NOT NULL, 
	received_at DATETIME NOT NULL, 
	CONSTRAINT fk_address_lists_study_id FOREIGN KEY(study_id) REFERENCES studies (id) ON DELETE CASCADE
);
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0012');
CREATE TABLE "answers" (
	version INTEGER NOT NULL, 
	ratio DOUBLE, 
	flipped BOOLEAN NOT NULL, 
	scale INTEGER, 
	grade INTEGER, 
	given_at DATETIME NOT NULL, 
	id INTEGER NOT NULL, 
	expert_id INTEGER NOT NULL, 
	question_id INTEGER NOT NULL, 
	round INTEGER NOT NULL, 
	a INTEGER NOT NULL, 
	b INTEGER NOT NULL, 
	CONSTRAINT pk_answers PRIMARY KEY (id), 
	CONSTRAINT uq_answers_expert_id_question_id_a_b_version UNIQUE (expert_id, question_id, a, b, version), 
	CONSTRAINT fk_answers_question_id FOREIGN KEY(question_id) REFERENCES questions (id) ON DELETE CASCADE, 
	CONSTRAINT fk_answers_expert_id FOREIGN KEY(expert_id) REFERENCES experts (id) ON DELETE CASCADE, 
	CONSTRAINT ck_answers_pair CHECK (0 <= a AND a <= b), 
	CONSTRAINT ck_answers_ratio CHECK (ratio > 0 OR (a = b AND ratio = 0)), 
	CONSTRAINT ck_answers_grade CHECK (scale >= 2 AND (scale <= 9 OR a = b) AND grade BETWEEN 1 AND scale)
);
INSERT INTO "answers" VALUES(1,0.6,0,5,3,'2027-03-01 10:00:09.000000',1,1,2,1,1,1);
INSERT INTO "answers" VALUES(1,1.0,0,5,5,'2027-03-01 10:00:10.000000',2,1,2,1,0,0);
INSERT INTO "answers" VALUES(1,0.2,0,5,1,'2027-03-01 10:00:11.000000',3,1,2,1,2,2);
INSERT INTO "answers" VALUES(1,0.6,0,5,3,'2027-03-01 10:00:12.000000',4,1,3,1,1,1);
INSERT INTO "answers" VALUES(1,1.0,0,5,5,'2027-03-01 10:00:13.000000',5,1,3,1,0,0);
INSERT INTO "answers" VALUES(1,0.2,0,5,1,'2027-03-01 10:00:14.000000',6,1,3,1,2,2);
INSERT INTO "answers" VALUES(1,2.5,0,5,2,'2027-03-01 10:00:28.000000',7,4,4,1,0,1);
INSERT INTO "answers" VALUES(1,6.5,0,5,4,'2027-03-01 10:00:30.000000',8,4,5,1,0,2);
INSERT INTO "answers" VALUES(1,2.5,0,5,2,'2027-03-01 10:00:32.000000',9,4,5,1,1,2);
INSERT INTO "answers" VALUES(1,2.5,0,5,2,'2027-03-01 10:00:34.000000',10,4,5,1,0,1);
INSERT INTO "answers" VALUES(1,2.5,0,5,2,'2027-03-01 10:00:36.000000',11,4,6,1,1,2);
INSERT INTO "answers" VALUES(1,1.0,0,9,1,'2027-03-01 10:00:45.000000',12,6,7,1,2,3);
INSERT INTO "answers" VALUES(1,2.5,0,5,2,'2027-03-01 10:00:45.000000',13,6,7,1,0,1);
INSERT INTO "answers" VALUES(1,2.5,0,5,2,'2027-03-01 10:00:45.000000',14,6,7,1,1,2);
INSERT INTO "answers" VALUES(1,6.5,0,5,4,'2027-03-01 10:00:45.000000',15,6,7,1,0,3);
INSERT INTO "answers" VALUES(1,6.5,0,5,4,'2027-03-01 10:00:45.000000',16,6,7,1,0,2);
INSERT INTO "answers" VALUES(1,2.5,0,5,2,'2027-03-01 10:00:48.000000',17,6,7,1,1,3);
INSERT INTO "answers" VALUES(1,6.5,0,5,4,'2027-03-01 10:00:48.000000',18,7,7,1,0,3);
INSERT INTO "answers" VALUES(1,2.5,0,5,2,'2027-03-01 10:00:48.000000',19,7,7,1,1,2);
INSERT INTO "answers" VALUES(1,2.5,0,5,2,'2027-03-01 10:00:48.000000',20,7,7,1,1,3);
INSERT INTO "answers" VALUES(1,6.5,0,5,4,'2027-03-01 10:00:48.000000',21,7,7,1,0,2);
INSERT INTO "answers" VALUES(1,1.0,0,9,1,'2027-03-01 10:00:48.000000',22,7,7,1,2,3);
INSERT INTO "answers" VALUES(1,2.5,0,5,2,'2027-03-01 10:00:51.000000',23,7,7,1,0,1);
INSERT INTO "answers" VALUES(1,2.5,1,5,2,'2027-03-01 10:00:51.000000',24,8,7,1,0,1);
INSERT INTO "answers" VALUES(1,1.0,0,9,1,'2027-03-01 10:00:51.000000',25,8,7,1,2,3);
INSERT INTO "answers" VALUES(1,2.5,1,5,2,'2027-03-01 10:00:51.000000',26,8,7,1,1,3);
INSERT INTO "answers" VALUES(1,6.5,1,5,4,'2027-03-01 10:00:51.000000',27,8,7,1,0,2);
INSERT INTO "answers" VALUES(1,2.5,1,5,2,'2027-03-01 10:00:51.000000',28,8,7,1,1,2);
INSERT INTO "answers" VALUES(1,6.5,1,5,4,'2027-03-01 10:00:54.000000',29,8,7,1,0,3);
CREATE TABLE chores (
	kind TEXT NOT NULL, 
	study_id INTEGER, 
	person_id BIGINT, 
	arguments JSON NOT NULL, 
	created_at DATETIME NOT NULL, 
	claims INTEGER NOT NULL, 
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	due_at DATETIME NOT NULL, 
	attempts INTEGER NOT NULL, 
	CONSTRAINT fk_chores_person_id FOREIGN KEY(person_id) REFERENCES people (id) ON DELETE CASCADE, 
	CONSTRAINT fk_chores_study_id FOREIGN KEY(study_id) REFERENCES studies (id) ON DELETE CASCADE
);
CREATE TABLE consents (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	expert_id INTEGER NOT NULL, 
	briefing TEXT NOT NULL, 
	given_at DATETIME NOT NULL, 
	CONSTRAINT fk_consents_expert_id FOREIGN KEY(expert_id) REFERENCES experts (id) ON DELETE CASCADE
);
CREATE TABLE dashboard_links (
	digest TEXT NOT NULL, 
	person_id BIGINT NOT NULL, 
	expires_at DATETIME NOT NULL, 
	study_id INTEGER, 
	CONSTRAINT pk_dashboard_links PRIMARY KEY (digest), 
	CONSTRAINT fk_dashboard_links_study_id FOREIGN KEY(study_id) REFERENCES studies (id) ON DELETE SET NULL, 
	CONSTRAINT fk_dashboard_links_person_id FOREIGN KEY(person_id) REFERENCES people (id) ON DELETE CASCADE
);
INSERT INTO "dashboard_links" VALUES('57706171c6c93e10adbeed345ff3dd176a613b09e5b11beebbda8fe50f4d64b8',1,'2027-03-01 10:10:57.000000',3);
CREATE TABLE dashboard_sessions (
	digest TEXT NOT NULL, 
	person_id BIGINT NOT NULL, 
	expires_at DATETIME NOT NULL, 
	CONSTRAINT pk_dashboard_sessions PRIMARY KEY (digest), 
	CONSTRAINT fk_dashboard_sessions_person_id FOREIGN KEY(person_id) REFERENCES people (id) ON DELETE CASCADE
);
CREATE TABLE "experts" (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	study_id INTEGER NOT NULL, 
	person_id BIGINT, 
	name TEXT NOT NULL, 
	state TEXT NOT NULL, 
	has_left BOOLEAN NOT NULL, 
	is_trial BOOLEAN NOT NULL, 
	competence DOUBLE NOT NULL, 
	self_rating INTEGER, 
	awaited BOOLEAN NOT NULL, 
	remind_at DATETIME, 
	reminders_sent INTEGER NOT NULL, 
	snoozes INTEGER NOT NULL, 
	message_id BIGINT, 
	"group" TEXT DEFAULT ('') NOT NULL, 
	chose_group BOOLEAN DEFAULT 0 NOT NULL, 
	alias INTEGER, 
	scale INTEGER, 
	consented_at DATETIME, 
	upload_id INTEGER, 
	forgotten_after INTEGER, 
	saw_result_at DATETIME, 
	was_asked BOOLEAN DEFAULT 0 NOT NULL, has_proposed BOOLEAN DEFAULT '0' NOT NULL, asked_in INTEGER, goal_in_hand INTEGER DEFAULT '0' NOT NULL, run JSON DEFAULT '[]' NOT NULL, dealt_at DATETIME, answers_offered INTEGER DEFAULT '0' NOT NULL, 
	CONSTRAINT fk_experts_person_id FOREIGN KEY(person_id) REFERENCES people (id) ON DELETE SET NULL, 
	CONSTRAINT ck_experts_competence CHECK (competence > 0), 
	CONSTRAINT fk_experts_study_id FOREIGN KEY(study_id) REFERENCES studies (id) ON DELETE CASCADE, 
	CONSTRAINT ck_experts_self_rating CHECK (self_rating BETWEEN 1 AND 5), 
	CONSTRAINT uq_experts_study_id_person_id_is_trial UNIQUE (study_id, person_id, is_trial), 
	CONSTRAINT ck_experts_state CHECK (state IN ('applied', 'active', 'left', 'removed', 'offline', 'importing')), 
	CONSTRAINT fk_experts_upload_id FOREIGN KEY(upload_id) REFERENCES uploads (id) ON DELETE CASCADE
);
INSERT INTO "experts" VALUES(1,1,5000000000,'Ann','active',0,0,1.0,NULL,0,NULL,0,0,6,'',0,NULL,NULL,NULL,NULL,NULL,NULL,1,0,1,0,'[]',NULL,0);
INSERT INTO "experts" VALUES(2,1,5000000001,'Bob','active',0,0,1.0,NULL,1,'2027-03-02 10:00:08.000000',0,0,NULL,'',0,NULL,NULL,NULL,NULL,NULL,NULL,1,0,1,0,'[]',NULL,0);
INSERT INTO "experts" VALUES(3,2,5000000002,'Cid','active',0,0,1.0,NULL,1,'2027-03-02 10:00:24.000000',0,0,NULL,'',0,123,NULL,NULL,NULL,NULL,NULL,1,0,1,0,'[]',NULL,0);
INSERT INTO "experts" VALUES(4,2,1508219197362078999,'Dee','active',0,0,1.0,NULL,0,NULL,0,0,2,'',0,684,NULL,NULL,NULL,NULL,NULL,1,0,1,0,'[[6, 1, 2]]','2027-03-01 10:00:34.000000',0);
INSERT INTO "experts" VALUES(5,2,1779987739763718568,'Eve','active',0,0,1.0,NULL,1,'2027-03-02 10:00:24.000000',0,0,NULL,'',0,419,NULL,NULL,NULL,NULL,NULL,1,0,1,0,'[]',NULL,0);
INSERT INTO "experts" VALUES(6,3,5000000003,'Fay','active',0,0,1.0,NULL,0,NULL,0,0,22,'',0,NULL,NULL,NULL,NULL,NULL,NULL,1,0,1,0,'[]',NULL,0);
INSERT INTO "experts" VALUES(7,3,5000000004,'Gus','active',0,0,1.0,NULL,0,NULL,0,0,23,'',0,NULL,NULL,NULL,NULL,NULL,NULL,1,0,1,0,'[]',NULL,0);
INSERT INTO "experts" VALUES(8,3,5000000005,'Hal','active',0,0,1.0,NULL,0,NULL,0,0,24,'',0,NULL,NULL,NULL,NULL,NULL,NULL,1,0,1,0,'[]',NULL,0);
CREATE TABLE "held_texts" (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	person_id BIGINT NOT NULL, 
	text TEXT NOT NULL, 
	title TEXT NOT NULL, 
	title_expected BOOLEAN NOT NULL, 
	typed_at DATETIME NOT NULL, 
	study_id INTEGER, 
	CONSTRAINT fk_held_texts_person_id FOREIGN KEY(person_id) REFERENCES people (id) ON DELETE CASCADE, 
	CONSTRAINT fk_held_texts_study_id FOREIGN KEY(study_id) REFERENCES studies (id) ON DELETE CASCADE
);
CREATE TABLE inbox (
	fingerprint TEXT NOT NULL, 
	state TEXT NOT NULL, 
	sender_id BIGINT, 
	content JSON, 
	received_at DATETIME NOT NULL, 
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	due_at DATETIME NOT NULL, 
	attempts INTEGER NOT NULL, 
	CONSTRAINT ck_inbox_state CHECK (state IN ('waiting', 'done', 'set_aside')), 
	CONSTRAINT uq_inbox_fingerprint UNIQUE (fingerprint)
);
CREATE TABLE invitations (
	token TEXT NOT NULL, 
	role TEXT NOT NULL, 
	study_id INTEGER, 
	CONSTRAINT pk_invitations PRIMARY KEY (token), 
	CONSTRAINT ck_invitations_study CHECK ((role = 'operator') = (study_id IS NULL)), 
	CONSTRAINT ck_invitations_role CHECK (role IN ('expert', 'moderator', 'operator')), 
	CONSTRAINT fk_invitations_study_id FOREIGN KEY(study_id) REFERENCES studies (id) ON DELETE CASCADE, 
	CONSTRAINT uq_invitations_study_id_role UNIQUE (study_id, role)
);
INSERT INTO "invitations" VALUES('1cd0813dc2f42d78aa2fb1b1aca0867b','expert',1);
INSERT INTO "invitations" VALUES('4eac97a6388ea132fd7ca74330d39b7b','expert',2);
INSERT INTO "invitations" VALUES('33856ce1b9cf013d63d696b8ef18faf5','expert',3);
CREATE TABLE mail_sender (
	id INTEGER NOT NULL, 
	next_at DATETIME, 
	last_sent_at DATETIME, 
	pauses INTEGER NOT NULL, 
	trouble TEXT, 
	reply TEXT NOT NULL, 
	told JSON NOT NULL, 
	CONSTRAINT pk_mail_sender PRIMARY KEY (id)
);
INSERT INTO "mail_sender" VALUES(1,NULL,NULL,0,NULL,'','[]');
CREATE TABLE messages (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	expert_id INTEGER NOT NULL, 
	person_id BIGINT NOT NULL, 
	text TEXT NOT NULL, 
	sent_at DATETIME NOT NULL, 
	CONSTRAINT fk_messages_expert_id FOREIGN KEY(expert_id) REFERENCES experts (id) ON DELETE CASCADE, 
	CONSTRAINT fk_messages_person_id FOREIGN KEY(person_id) REFERENCES people (id) ON DELETE CASCADE
);
CREATE TABLE moderators (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	study_id INTEGER NOT NULL, 
	person_id BIGINT NOT NULL, 
	is_owner BOOLEAN NOT NULL, 
	CONSTRAINT fk_moderators_person_id FOREIGN KEY(person_id) REFERENCES people (id) ON DELETE CASCADE, 
	CONSTRAINT fk_moderators_study_id FOREIGN KEY(study_id) REFERENCES studies (id) ON DELETE CASCADE, 
	CONSTRAINT uq_moderators_study_id_person_id UNIQUE (study_id, person_id)
);
INSERT INTO "moderators" VALUES(1,1,1,1);
INSERT INTO "moderators" VALUES(2,2,1,1);
INSERT INTO "moderators" VALUES(3,3,1,1);
CREATE TABLE name_traces (
	study_id INTEGER NOT NULL, 
	digest TEXT NOT NULL, 
	CONSTRAINT pk_name_traces PRIMARY KEY (study_id, digest), 
	CONSTRAINT fk_name_traces_study_id FOREIGN KEY(study_id) REFERENCES studies (id) ON DELETE CASCADE
);
CREATE TABLE "outbox" (
	chat_id BIGINT NOT NULL, 
	study_id INTEGER, 
	purpose TEXT NOT NULL, 
	kind TEXT NOT NULL, 
	content JSON NOT NULL, 
	attachment BLOB, 
	leased BOOLEAN NOT NULL, 
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	due_at DATETIME NOT NULL, 
	attempts INTEGER NOT NULL, 
	CONSTRAINT ck_outbox_purpose CHECK (purpose IN ('reply', 'notice', 'reminder')), 
	CONSTRAINT fk_outbox_study_id FOREIGN KEY(study_id) REFERENCES studies (id) ON DELETE CASCADE, 
	CONSTRAINT ck_outbox_kind CHECK (kind IN ('text', 'edit', 'photo', 'document', 'menu', 'prompt', 'receipt', 'mail'))
);
CREATE TABLE "people" (
	id BIGINT NOT NULL, 
	name TEXT NOT NULL, 
	telegram_language TEXT NOT NULL, 
	chosen_language TEXT, 
	claimed_bot BOOLEAN NOT NULL, 
	unreachable_since DATETIME, 
	scale INTEGER NOT NULL, 
	current_study_id INTEGER, 
	dialogue JSON, 
	menu TEXT NOT NULL, 
	only_study_id INTEGER, 
	never_came BOOLEAN DEFAULT 0 NOT NULL, 
	address TEXT, 
	mail TEXT DEFAULT 'none' NOT NULL, shown_study_id INTEGER, invited_as TEXT DEFAULT '' NOT NULL, human BIGINT, earlier_marks JSON DEFAULT '[]' NOT NULL, handed_over BOOLEAN DEFAULT 0 NOT NULL, 
	CONSTRAINT pk_people PRIMARY KEY (id), 
	CONSTRAINT fk_people_current_study_id FOREIGN KEY(current_study_id) REFERENCES studies (id) ON DELETE SET NULL, 
	CONSTRAINT fk_people_only_study_id FOREIGN KEY(only_study_id) REFERENCES studies (id) ON DELETE CASCADE, 
	CONSTRAINT ck_people_mail CHECK (mail IN ('none', 'unconfirmed', 'on', 'stopped', 'refused'))
);
INSERT INTO "people" VALUES(1,'Mod','en',NULL,0,NULL,5,3,NULL,'en status results export message experts open finish new studies help',NULL,0,NULL,'none',3,'',NULL,'[]',0);
INSERT INTO "people" VALUES(5000000000,'Ann','en',NULL,0,NULL,5,NULL,NULL,'',NULL,0,NULL,'none',NULL,'',NULL,'[]',0);
INSERT INTO "people" VALUES(5000000001,'Bob','en',NULL,0,NULL,5,NULL,NULL,'',NULL,0,NULL,'none',NULL,'',NULL,'[]',0);
INSERT INTO "people" VALUES(5000000002,'Cid','en',NULL,0,NULL,5,NULL,NULL,'',NULL,0,NULL,'none',NULL,'',NULL,'[]',0);
INSERT INTO "people" VALUES(1508219197362078999,'Dee','en',NULL,0,NULL,5,NULL,NULL,'',NULL,0,NULL,'none',NULL,'',NULL,'[]',0);
INSERT INTO "people" VALUES(1779987739763718568,'Eve','en',NULL,0,NULL,5,NULL,NULL,'',2,1,'eve@example.org','on',NULL,'',NULL,'[]',0);
INSERT INTO "people" VALUES(5000000003,'Fay','en',NULL,0,NULL,5,NULL,NULL,'',NULL,0,NULL,'none',NULL,'',NULL,'[]',0);
INSERT INTO "people" VALUES(5000000004,'Gus','en',NULL,0,NULL,5,NULL,NULL,'',NULL,0,NULL,'none',NULL,'',NULL,'[]',0);
INSERT INTO "people" VALUES(5000000005,'Hal','en',NULL,0,NULL,5,NULL,NULL,'',NULL,0,NULL,'none',NULL,'',NULL,'[]',0);
CREATE TABLE personal_links (
	digest TEXT NOT NULL, 
	person_id BIGINT NOT NULL, 
	purpose TEXT NOT NULL, 
	expires_at DATETIME NOT NULL, 
	CONSTRAINT pk_personal_links PRIMARY KEY (digest), 
	CONSTRAINT ck_personal_links_purpose CHECK (purpose IN ('chat', 'confirm', 'stop')), 
	CONSTRAINT fk_personal_links_person_id FOREIGN KEY(person_id) REFERENCES people (id) ON DELETE CASCADE
);
INSERT INTO "personal_links" VALUES('3ebd2b2ff69c7e1c8dcf1a4399b9b9f6a0993ac0495d5b2da6fc11a5afc5a626',1779987739763718568,'stop','2027-05-30 10:00:40.000000');
INSERT INTO "personal_links" VALUES('07566dbbd871cfac5224c011aae36b5b2e4a03c02c2699f59b1b6f80ac7958c2',1779987739763718568,'chat','2027-05-30 10:00:40.000000');
CREATE TABLE proposals (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	expert_id INTEGER NOT NULL, 
	text TEXT NOT NULL, 
	description TEXT NOT NULL, 
	idea INTEGER NOT NULL, 
	wording TEXT, 
	dropped BOOLEAN NOT NULL, goal TEXT DEFAULT '' NOT NULL, "key" TEXT, 
	CONSTRAINT fk_proposals_expert_id FOREIGN KEY(expert_id) REFERENCES experts (id) ON DELETE CASCADE
);
CREATE TABLE questions (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	study_id INTEGER NOT NULL, 
	position INTEGER NOT NULL, 
	title TEXT NOT NULL, 
	items JSON NOT NULL, 
	restricted BOOLEAN NOT NULL, 
	dropped JSON DEFAULT '[]' NOT NULL, added JSON DEFAULT '{}' NOT NULL, retired BOOLEAN DEFAULT 0 NOT NULL, shares JSON DEFAULT '{}' NOT NULL, kind TEXT DEFAULT 'compared' NOT NULL, scale JSON, 
	CONSTRAINT fk_questions_study_id FOREIGN KEY(study_id) REFERENCES studies (id) ON DELETE CASCADE
);
INSERT INTO "questions" VALUES(1,1,0,'Tender','["Quality", "Support"]',0,'[0, 1]','{}',0,'{"0": 0.7, "1": 0.3}','fixed',NULL);
INSERT INTO "questions" VALUES(2,1,1,'Quality','["Alder", "Birch", "Cedar"]',0,'[2]','{}',0,'{}','rated','{"levels": [{"mark": 1.0}, {"mark": 2.0}, {"mark": 3.0}, {"mark": 4.0}, {"mark": 5.0}]}');
INSERT INTO "questions" VALUES(3,1,2,'Support','["Alder", "Birch", "Cedar"]',0,'[2]','{}',0,'{}','rated','{"levels": [{"mark": 1.0}, {"mark": 2.0}, {"mark": 3.0}, {"mark": 4.0}, {"mark": 5.0}]}');
INSERT INTO "questions" VALUES(4,2,0,'Office','["Cost", "Commute"]',0,'[]','{}',0,'{}','compared',NULL);
INSERT INTO "questions" VALUES(5,2,1,'Cost','["Docks", "Centre", "Park"]',0,'[]','{}',0,'{}','compared',NULL);
INSERT INTO "questions" VALUES(6,2,2,'Commute','["Docks", "Centre", "Park"]',0,'[]','{}',0,'{}','compared',NULL);
INSERT INTO "questions" VALUES(7,3,0,'Site','["Rain", "Slope", "Access", "Cost"]',0,'[]','{}',0,'{}','compared',NULL);
CREATE TABLE reasons (
	text TEXT NOT NULL, 
	id INTEGER NOT NULL, 
	expert_id INTEGER NOT NULL, 
	question_id INTEGER NOT NULL, 
	round INTEGER NOT NULL, 
	a INTEGER NOT NULL, 
	b INTEGER NOT NULL, 
	CONSTRAINT pk_reasons PRIMARY KEY (id), 
	CONSTRAINT fk_reasons_expert_id FOREIGN KEY(expert_id) REFERENCES experts (id) ON DELETE CASCADE, 
	CONSTRAINT fk_reasons_question_id FOREIGN KEY(question_id) REFERENCES questions (id) ON DELETE CASCADE, 
	CONSTRAINT uq_reasons_expert_id_question_id_a_b UNIQUE (expert_id, question_id, a, b)
);
CREATE TABLE record (
	id INTEGER NOT NULL, 
	study_id INTEGER NOT NULL, 
	made_at DATETIME NOT NULL, 
	round INTEGER NOT NULL, 
	after_tally INTEGER NOT NULL, 
	by_moderator BOOLEAN NOT NULL, 
	person_id BIGINT, 
	kind TEXT NOT NULL, 
	expert_id INTEGER, 
	subject TEXT NOT NULL, 
	"values" JSON NOT NULL, 
	CONSTRAINT pk_record PRIMARY KEY (id), 
	CONSTRAINT fk_record_study_id FOREIGN KEY(study_id) REFERENCES studies (id) ON DELETE CASCADE, 
	CONSTRAINT fk_record_person_id FOREIGN KEY(person_id) REFERENCES people (id) ON DELETE SET NULL, 
	CONSTRAINT fk_record_expert_id FOREIGN KEY(expert_id) REFERENCES experts (id) ON DELETE SET NULL
);
INSERT INTO "record" VALUES(1,1,'2027-03-01 10:00:18.000000',1,0,1,1,'item_dropped',NULL,'Cedar','{"before": null, "after": null}');
INSERT INTO "record" VALUES(2,2,'2027-03-01 10:00:40.000000',1,0,1,1,'admitted',NULL,'','{"before": null, "after": null}');
INSERT INTO "record" VALUES(3,3,'2027-03-01 10:00:54.000000',1,0,1,1,'room_opened',NULL,'','{"before": null, "after": null}');
INSERT INTO "record" VALUES(4,3,'2027-03-01 10:00:56.000000',1,0,1,1,'closed',NULL,'','{"before": null, "after": null}');
CREATE TABLE "requests" (
	kind TEXT NOT NULL, 
	grade INTEGER, 
	flipped BOOLEAN NOT NULL, 
	reply TEXT, 
	replied_at DATETIME, 
	id INTEGER NOT NULL, 
	expert_id INTEGER NOT NULL, 
	question_id INTEGER NOT NULL, 
	round INTEGER NOT NULL, 
	a INTEGER NOT NULL, 
	b INTEGER NOT NULL, 
	CONSTRAINT pk_requests PRIMARY KEY (id), 
	CONSTRAINT fk_requests_expert_id FOREIGN KEY(expert_id) REFERENCES experts (id) ON DELETE CASCADE, 
	CONSTRAINT ck_requests_reply CHECK (reply IN ('accepted', 'changed', 'kept', 'answered')), 
	CONSTRAINT uq_requests_expert_id_question_id_a_b_round UNIQUE (expert_id, question_id, a, b, round), 
	CONSTRAINT fk_requests_question_id FOREIGN KEY(question_id) REFERENCES questions (id) ON DELETE CASCADE, 
	CONSTRAINT ck_requests_suggestion CHECK ((kind = 'revise') = (grade IS NOT NULL)), 
	CONSTRAINT ck_requests_kind CHECK (kind IN ('revise', 'join', 'again'))
);
INSERT INTO "requests" VALUES('revise',2,0,NULL,NULL,1,8,7,2,0,2);
INSERT INTO "requests" VALUES('revise',2,0,NULL,NULL,2,8,7,2,0,3);
INSERT INTO "requests" VALUES('revise',2,0,NULL,NULL,3,8,7,2,0,1);
CREATE TABLE results (
	question_id INTEGER NOT NULL, 
	tally INTEGER NOT NULL, 
	round INTEGER NOT NULL, 
	agreed BOOLEAN NOT NULL, 
	analysis JSON NOT NULL, 
	fingerprint TEXT NOT NULL, 
	first_view JSON, 
	first_fingerprint TEXT NOT NULL, 
	outlook JSON, 
	CONSTRAINT pk_results PRIMARY KEY (question_id, tally), 
	CONSTRAINT fk_results_question_id FOREIGN KEY(question_id) REFERENCES questions (id) ON DELETE CASCADE
);
INSERT INTO "results" VALUES(7,1,1,0,'{"title": "Site", "items": ["Rain", "Slope", "Access", "Cost"], "options": {"method": "balanced", "mean": "geometric", "threshold": 0.7, "precision": 0.01, "max_inconsistency": null, "equal_say": false}, "verdict": "disagreed", "experts": [{"key": "6", "competence": 1.0, "answers": 6, "completeness": 1.0, "trees": 16, "influence": 0.3715405322933106, "consistency_ratio": 7.250724143834177e-05, "eigenvector": [0.5872190677264814, 0.23032648517778667, 0.091227223547866, 0.091227223547866], "group": "", "bare_answers": 0, "pattern": null, "left_out": false, "revised": false, "first_ratio": null}, {"key": "7", "competence": 1.0, "answers": 6, "completeness": 1.0, "trees": 16, "influence": 0.3715405322933106, "consistency_ratio": 7.250724143834177e-05, "eigenvector": [0.5872190677264814, 0.23032648517778667, 0.091227223547866, 0.091227223547866], "group": "", "bare_answers": 0, "pattern": null, "left_out": false, "revised": false, "first_ratio": null}, {"key": "8", "competence": 1.0, "answers": 6, "completeness": 1.0, "trees": 16, "influence": 0.2569189354133789, "consistency_ratio": 7.250724143834177e-05, "eigenvector": [0.06089378145815832, 0.15524914362583445, 0.39192853745800366, 0.3919285374580037], "group": "", "bare_answers": 0, "pattern": null, "left_out": false, "revised": false, "first_ratio": null}], "groups": [], "weights": [0.4093632201240081, 0.2596170449094298, 0.1655098674832811, 0.1655098674832811], "agreement": [0.5790091836630407, 0.8403553377056592, 0.6683913063077389, 0.6683913063077389], "spectra": [{"bins": [6, 15], "positions": [-1.1116754095268888, 1.1383245904731112], "shares": [0.3333333333333333, 0.6666666666666666], "step": 0.25}, {"bins": [11, 13], "positions": [-0.1736424390104876, 0.3263575609895124], "shares": [0.3333333333333333, 0.6666666666666666], "step": 0.25}, {"bins": [10, 16], "positions": [-0.7323410757313127, 0.7676589242686873], "shares": [0.6666666666666666, 0.3333333333333333], "step": 0.25}, {"bins": [10, 16], "positions": [-0.7323410757313127, 0.7676589242686873], "shares": [0.6666666666666666, 0.3333333333333333], "step": 0.25}], "exact": true, "sampling_error": 0.0, "cross_check": [0.3562295617621759, 0.26076205633670513, 0.1915041909505595, 0.1915041909505595], "certainty": {"low": [0.02218403064113666, 0.030749165563114866, 0.007334945003304335, 0.007334945003304335], "high": [0.9023172042757233, 0.300793793481327, 0.43554394036164623, 0.43554394036164623], "chance_first": [0.69425, 0.0545, 0.125625, 0.125625], "pivotal": {}, "tiers": [[0, 1, 2, 3]], "may_tie": true}, "camps": [], "revisions": [{"expert": "8", "a": 0, "b": 2, "current": 0.15384615384615385, "group": 2.473346310698725, "suggestion": {"a": 0, "b": 2, "ratio": 2.0, "scale": 9, "grade": 2}}, {"expert": "8", "a": 0, "b": 3, "current": 0.15384615384615385, "group": 2.473346310698725, "suggestion": {"a": 0, "b": 3, "ratio": 2.0, "scale": 9, "grade": 2}}, {"expert": "8", "a": 0, "b": 1, "current": 0.4, "group": 1.576796393575849, "suggestion": {"a": 0, "b": 1, "ratio": 2.0, "scale": 9, "grade": 2}}], "joining_pairs": [], "unchecked": [], "mean_judgements": [0.356230284874561, 0.26076259476325, 0.19150356018109457, 0.19150356018109446], "stakeholders": {}, "everyone": null, "without_suspects": null, "erased": 0, "typical_miss": 3.3317949680798566, "luck": null, "ratings": null, "group_matrix": {"lambda_max": 4.000021364858581, "ci": 7.121619526984091e-06, "cr": 8.056130686633587e-06, "missing": 0, "cells": [[1.0, 1.3572088082974532, 1.866255578408624, 1.866255578408624], [0.7368062997280773, 1.0, 1.3572088082974532, 1.3572088082974532], [0.5358322898371244, 0.7368062997280773, 1.0, 1.0], [0.5358322898371244, 0.7368062997280773, 1.0, 1.0]]}, "splits": [{"a": 0, "b": 2, "for_a": 2, "equal": 0, "for_b": 1, "least": 0.15384615384615385, "most": 6.5, "scatter": 9.343049038542762}, {"a": 0, "b": 3, "for_a": 2, "equal": 0, "for_b": 1, "least": 0.15384615384615385, "most": 6.5, "scatter": 9.343049038542762}, {"a": 1, "b": 2, "for_a": 2, "equal": 0, "for_b": 1, "least": 0.4, "most": 2.5, "scatter": 2.2389032141825993}, {"a": 1, "b": 3, "for_a": 2, "equal": 0, "for_b": 1, "least": 0.4, "most": 2.5, "scatter": 2.2389032141825993}, {"a": 0, "b": 1, "for_a": 2, "equal": 0, "for_b": 1, "least": 0.4, "most": 2.5, "scatter": 2.2389032141825993}], "thin": false}','1c7c7fc80b3881f66f9d09b332a59480af51f62f9787c5a75d2aeda83aa6110e',NULL,'61e14fe4a16e79e2bbdeda0be89f53cdf7a5069e0d8ef5c9af77c1df75a55c1e','{"camps": [], "holdouts": [], "change_rate": null, "hopeless": false}');
CREATE TABLE rooms (
	study_id INTEGER NOT NULL, 
	code TEXT NOT NULL, 
	screen_key TEXT NOT NULL, 
	revealed INTEGER, 
	CONSTRAINT pk_rooms PRIMARY KEY (study_id), 
	CONSTRAINT fk_rooms_study_id FOREIGN KEY(study_id) REFERENCES studies (id) ON DELETE CASCADE, 
	CONSTRAINT uq_rooms_code UNIQUE (code), 
	CONSTRAINT uq_rooms_screen_key UNIQUE (screen_key)
);
INSERT INTO "rooms" VALUES(3,'JH6EVZE5','822341fe6da03c665913f2e9dae2ab01',NULL);
CREATE TABLE rounds (
	study_id INTEGER NOT NULL, 
	number INTEGER NOT NULL, 
	is_follow_up BOOLEAN NOT NULL, 
	opened_at DATETIME NOT NULL, 
	deadline DATETIME, 
	closed_at DATETIME, 
	sealed BOOLEAN NOT NULL, 
	resting JSON DEFAULT '[]' NOT NULL, review_at DATETIME, review_from INTEGER, 
	CONSTRAINT pk_rounds PRIMARY KEY (study_id, number), 
	CONSTRAINT fk_rounds_study_id FOREIGN KEY(study_id) REFERENCES studies (id) ON DELETE CASCADE
);
INSERT INTO "rounds" VALUES(1,1,0,'2027-03-01 10:00:08.000000',NULL,NULL,0,'[]','2027-03-01 10:10:18.000000',NULL);
INSERT INTO "rounds" VALUES(2,1,0,'2027-03-01 10:00:24.000000',NULL,NULL,0,'[]',NULL,NULL);
INSERT INTO "rounds" VALUES(3,1,0,'2027-03-01 10:00:45.000000',NULL,'2027-03-01 10:00:56.000000',1,'[]',NULL,NULL);
CREATE TABLE seats (
	expert_id INTEGER NOT NULL, 
	question_id INTEGER NOT NULL, 
	assigned BOOLEAN, 
	competence DOUBLE, 
	state TEXT NOT NULL, 
	last_worked_in INTEGER DEFAULT '0' NOT NULL, second_looks JSON DEFAULT '[]' NOT NULL, dealt JSON DEFAULT '[]' NOT NULL, 
	CONSTRAINT pk_seats PRIMARY KEY (expert_id, question_id), 
	CONSTRAINT ck_seats_state CHECK (state IN ('open', 'finished', 'declined')), 
	CONSTRAINT ck_seats_competence CHECK (competence > 0), 
	CONSTRAINT fk_seats_expert_id FOREIGN KEY(expert_id) REFERENCES experts (id) ON DELETE CASCADE, 
	CONSTRAINT fk_seats_question_id FOREIGN KEY(question_id) REFERENCES questions (id) ON DELETE CASCADE
);
CREATE TABLE sent_forms (
	digest TEXT NOT NULL, 
	person_id BIGINT NOT NULL, 
	expires_at DATETIME NOT NULL, 
	location TEXT NOT NULL, 
	notice TEXT NOT NULL, 
	CONSTRAINT pk_sent_forms PRIMARY KEY (digest), 
	CONSTRAINT fk_sent_forms_person_id FOREIGN KEY(person_id) REFERENCES people (id) ON DELETE CASCADE
);
CREATE TABLE studies (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	title TEXT NOT NULL, 
	descriptions JSON NOT NULL, 
	state TEXT NOT NULL, 
	round_number INTEGER NOT NULL, 
	created_at DATETIME NOT NULL, 
	ended_at DATETIME, 
	opens_at DATETIME, 
	planned_deadline DATETIME, 
	nudged_at DATETIME, 
	group_chat_id BIGINT, 
	group_language TEXT, 
	method TEXT NOT NULL, 
	mean TEXT NOT NULL, 
	threshold DOUBLE NOT NULL, 
	precision DOUBLE NOT NULL, 
	round_limit INTEGER NOT NULL, 
	follow_up_hours INTEGER NOT NULL, 
	wording TEXT NOT NULL, 
	self_rated BOOLEAN NOT NULL, 
	needs_approval BOOLEAN NOT NULL, 
	time_zone TEXT NOT NULL, 
	reminder_hours INTEGER NOT NULL, 
	reminder_limit INTEGER NOT NULL, 
	quiet_hours TEXT NOT NULL, group_topic_id BIGINT, max_inconsistency DOUBLE, equal_say BOOLEAN DEFAULT 0 NOT NULL, stakeholder_groups JSON DEFAULT '[]' NOT NULL, asks_group BOOLEAN DEFAULT 1 NOT NULL, quorum DOUBLE DEFAULT '0.6666666666666666' NOT NULL, previews_requests BOOLEAN DEFAULT 0 NOT NULL, briefing TEXT DEFAULT '' NOT NULL, needs_consent BOOLEAN DEFAULT 0 NOT NULL, hides_names BOOLEAN DEFAULT 0 NOT NULL, starting_scale INTEGER, pairs_each INTEGER DEFAULT '30' NOT NULL, "plan" JSON DEFAULT '{}' NOT NULL, proposal_stage TEXT, proposal_goals JSON DEFAULT '[]' NOT NULL, minutes INTEGER, 
	CONSTRAINT ck_studies_mean CHECK (mean IN ('geometric', 'arithmetic')), 
	CONSTRAINT ck_studies_method CHECK (method IN ('balanced', 'paper')), 
	CONSTRAINT ck_studies_state CHECK (state IN ('draft', 'open', 'closing', 'paused', 'agreed', 'finished'))
);
INSERT INTO "studies" VALUES(1,'Tender','{}','open',1,'2027-03-01 10:00:01.000000',NULL,NULL,NULL,NULL,NULL,NULL,'balanced','geometric',0.7,0.01,6,72,'important',0,0,'UTC',24,3,'21-8',NULL,NULL,0,'[]',1,6.66666666666666629659e-01,0,'',0,0,NULL,30,'{}',NULL,'[]',NULL);
INSERT INTO "studies" VALUES(2,'Office','{}','open',1,'2027-03-01 10:00:19.000000',NULL,NULL,NULL,NULL,NULL,NULL,'balanced','geometric',0.7,0.01,6,72,'important',0,0,'UTC',24,3,'21-8',NULL,NULL,0,'[]',1,6.66666666666666629659e-01,0,'',0,1,NULL,30,'{}',NULL,'[]',1);
INSERT INTO "studies" VALUES(3,'Site','{}','paused',1,'2027-03-01 10:00:41.000000',NULL,NULL,NULL,NULL,NULL,NULL,'balanced','geometric',0.7,0.01,6,72,'important',0,0,'UTC',24,3,'21-8',NULL,NULL,0,'[]',1,6.66666666666666629659e-01,0,'',0,0,NULL,30,'{}',NULL,'[]',NULL);
CREATE TABLE "tallies" (
	study_id INTEGER NOT NULL, 
	number INTEGER NOT NULL, 
	round INTEGER NOT NULL, 
	wish TEXT NOT NULL, 
	ordered_at DATETIME NOT NULL, 
	outcome TEXT, 
	basis JSON, 
	turnout JSON, 
	overall JSON, 
	CONSTRAINT pk_tallies PRIMARY KEY (study_id, number), 
	CONSTRAINT fk_tallies_study_id FOREIGN KEY(study_id) REFERENCES studies (id) ON DELETE CASCADE, 
	CONSTRAINT ck_tallies_wish CHECK (wish IN ('none', 'count', 'recount', 'go_on', 'finish'))
);
INSERT INTO "tallies" VALUES(3,1,1,'count','2027-03-01 10:00:56.000000','room','{"options": {"method": "balanced", "mean": "geometric", "threshold": 0.7, "precision": 0.01, "max_inconsistency": null, "equal_say": false}, "self_rated": false, "quorum": 0.6666666666666666, "questions": {"7": {"positions": [0, 1, 2, 3], "voices": {"6": 1.0, "7": 1.0, "8": 1.0}, "marks": []}}, "removed": [], "groups": {}, "synthesis": "distributive", "measures": {}, "fixed": {}, "minutes": null}','{"asked": 3, "answered": 3, "finished": 3, "removed": 0, "needed": 2, "answers": 18, "revised": 0, "maybe_twice": false, "round_asked": 3, "round_answered": 3}',NULL);
CREATE TABLE uploads (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	person_id BIGINT NOT NULL, 
	file_id TEXT NOT NULL, 
	name TEXT NOT NULL, 
	received_at DATETIME NOT NULL, 
	content JSON, dialogue JSON, confirmed BOOLEAN DEFAULT 0 NOT NULL, 
	CONSTRAINT fk_uploads_person_id FOREIGN KEY(person_id) REFERENCES people (id) ON DELETE CASCADE
);
CREATE TABLE uses (
	id INTEGER NOT NULL, 
	digest TEXT NOT NULL, 
	expires_at DATETIME NOT NULL, 
	CONSTRAINT pk_uses PRIMARY KEY (id)
);
INSERT INTO "uses" VALUES(1,'4b3ac8e4b047fc247b6c4f55b13f36b127ff20810d79ee276d242d7a6bf17e37','2027-03-01 11:00:25.000000');
INSERT INTO "uses" VALUES(2,'52f0eda35d7977451c588107d7b331e93b14fd66da664030769228d69de1d430','2027-03-02 10:00:40.000000');
INSERT INTO "uses" VALUES(3,'c6a4106b3bde8a1e710545b738ee458700d7c9b27b5d41cc1753101681dd5a16','2027-03-02 10:00:40.000000');
CREATE TABLE web_chats (
	person_id BIGINT NOT NULL, 
	created_at DATETIME NOT NULL, 
	greeted BOOLEAN NOT NULL, 
	revision INTEGER NOT NULL, 
	receipts JSON NOT NULL, 
	CONSTRAINT pk_web_chats PRIMARY KEY (person_id), 
	CONSTRAINT fk_web_chats_person_id FOREIGN KEY(person_id) REFERENCES people (id) ON DELETE CASCADE
);
INSERT INTO "web_chats" VALUES(1508219197362078999,'2027-03-01 10:00:25.000000',1,23,'[]');
INSERT INTO "web_chats" VALUES(1779987739763718568,'2027-03-01 10:00:40.000000',0,0,'[]');
CREATE TABLE web_files (
	"key" TEXT NOT NULL, 
	person_id BIGINT NOT NULL, 
	received_at DATETIME NOT NULL, 
	content BLOB NOT NULL, 
	CONSTRAINT pk_web_files PRIMARY KEY ("key"), 
	CONSTRAINT fk_web_files_person_id FOREIGN KEY(person_id) REFERENCES people (id) ON DELETE CASCADE
);
CREATE TABLE web_messages (
	person_id BIGINT NOT NULL, 
	number INTEGER NOT NULL, 
	content JSON NOT NULL, 
	study_id INTEGER, 
	sent_at DATETIME NOT NULL, 
	attachment BLOB, 
	CONSTRAINT pk_web_messages PRIMARY KEY (person_id, number), 
	CONSTRAINT fk_web_messages_person_id FOREIGN KEY(person_id) REFERENCES web_chats (person_id) ON DELETE CASCADE, 
	CONSTRAINT fk_web_messages_study_id FOREIGN KEY(study_id) REFERENCES studies (id) ON DELETE CASCADE
);
INSERT INTO "web_messages" VALUES(1508219197362078999,1,'{"text": "This browser remembers your chat, and /device takes it to another.\nI can write to you only on this page, unless you leave an address with /mail.", "silent": false, "keyboard": [], "about": []}',NULL,'2027-03-01 10:00:26.000000',NULL);
INSERT INTO "web_messages" VALUES(1508219197362078999,2,'{"text": "<b>Thank you, that is all for \u201cOffice\u201d for now.</b>\nYour answers are saved. I will write when there is more to do, or a result.", "silent": false, "keyboard": [[["My answers", "answers:4:0"], ["Answer more", "more:4"]], [["My ranking", "own_ranking:4:0"]]], "about": []}',2,'2027-03-01 10:00:36.000000',NULL);
CREATE TABLE web_sessions (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	browser TEXT NOT NULL, 
	person_id BIGINT NOT NULL, 
	used_at DATETIME NOT NULL, 
	CONSTRAINT uq_web_sessions_browser_person_id UNIQUE (browser, person_id), 
	CONSTRAINT fk_web_sessions_person_id FOREIGN KEY(person_id) REFERENCES people (id) ON DELETE CASCADE
);
INSERT INTO "web_sessions" VALUES(1,'27cd13d6fadec9c93eae334b24f1ce6a41a430d3',1508219197362078999,'2027-03-01 10:00:25.000000');
CREATE TABLE write_probes (
	id INTEGER NOT NULL, 
	padding BLOB NOT NULL, 
	CONSTRAINT pk_write_probes PRIMARY KEY (id)
);
CREATE INDEX ix_inbox_received_at ON inbox (received_at);
CREATE INDEX ix_inbox_state_sender_id_id ON inbox (state, sender_id, id);
CREATE INDEX ix_studies_group_chat_id ON studies (group_chat_id);
CREATE INDEX ix_studies_opens_at ON studies (opens_at);
CREATE INDEX ix_studies_state ON studies (state);
CREATE INDEX ix_questions_study_id ON questions (study_id);
CREATE INDEX ix_rounds_closed_at ON rounds (closed_at);
CREATE INDEX ix_moderators_person_id ON moderators (person_id);
CREATE INDEX ix_uploads_person_id ON uploads (person_id);
CREATE INDEX ix_reasons_question_id ON reasons (question_id);
CREATE INDEX ix_seats_question_id ON seats (question_id);
CREATE INDEX ix_experts_person_id ON experts (person_id);
CREATE INDEX ix_experts_remind_at ON experts (remind_at);
CREATE INDEX ix_experts_upload_id ON experts (upload_id);
CREATE INDEX ix_outbox_chat_id_id ON outbox (chat_id, id);
CREATE INDEX ix_people_only_study_id ON people (only_study_id);
CREATE INDEX ix_web_messages_study_id ON web_messages (study_id);
CREATE INDEX ix_web_messages_sent_at ON web_messages (sent_at);
CREATE INDEX ix_web_sessions_person_id ON web_sessions (person_id);
CREATE INDEX ix_web_files_person_id ON web_files (person_id);
CREATE INDEX ix_personal_links_person_id ON personal_links (person_id);
CREATE INDEX ix_personal_links_expires_at ON personal_links (expires_at);
CREATE INDEX ix_uses_digest_expires_at ON uses (digest, expires_at);
CREATE INDEX ix_messages_expert_id ON messages (expert_id);
CREATE INDEX ix_messages_person_id ON messages (person_id);
CREATE INDEX ix_consents_expert_id ON consents (expert_id);
CREATE INDEX ix_proposals_expert_id ON proposals (expert_id);
CREATE INDEX ix_record_study_id ON record (study_id);
CREATE INDEX ix_record_person_id ON record (person_id);
CREATE INDEX ix_record_expert_id ON record (expert_id);
CREATE INDEX ix_people_human ON people (human);
CREATE INDEX ix_held_texts_person_id ON held_texts (person_id);
CREATE INDEX ix_proposals_key ON proposals ("key");
CREATE INDEX ix_proposals_idea ON proposals (idea);
CREATE INDEX ix_answers_question_id ON answers (question_id);
CREATE INDEX ix_dashboard_links_person_id ON dashboard_links (person_id);
CREATE INDEX ix_dashboard_sessions_person_id ON dashboard_sessions (person_id);
CREATE INDEX ix_sent_forms_person_id ON sent_forms (person_id);
CREATE INDEX ix_sent_forms_expires_at ON sent_forms (expires_at);
CREATE INDEX ix_requests_question_id ON requests (question_id);
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('experts',8);
INSERT INTO "sqlite_sequence" VALUES('outbox',74);
INSERT INTO "sqlite_sequence" VALUES('held_texts',1581512910);
INSERT INTO "sqlite_sequence" VALUES('studies',3);
INSERT INTO "sqlite_sequence" VALUES('moderators',3);
INSERT INTO "sqlite_sequence" VALUES('questions',7);
INSERT INTO "sqlite_sequence" VALUES('web_sessions',1);
INSERT INTO "sqlite_sequence" VALUES('address_lists',1);
INSERT INTO "sqlite_sequence" VALUES('chores',1);
COMMIT;
