-- Simulated people in two studies: one in revision, and one whose round is being closed.
BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0001');
CREATE TABLE answers (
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
	CONSTRAINT ck_answers_pair CHECK (0 <= a AND a < b), 
	CONSTRAINT ck_answers_ratio CHECK (ratio > 0), 
	CONSTRAINT ck_answers_grade CHECK (scale BETWEEN 2 AND 9 AND grade BETWEEN 1 AND scale), 
	CONSTRAINT fk_answers_expert_id FOREIGN KEY(expert_id) REFERENCES experts (id) ON DELETE CASCADE, 
	CONSTRAINT fk_answers_question_id FOREIGN KEY(question_id) REFERENCES questions (id) ON DELETE CASCADE, 
	CONSTRAINT uq_answers_expert_id_question_id_a_b_version UNIQUE (expert_id, question_id, a, b, version)
);
INSERT INTO "answers" VALUES(1,6.5,0,5,4,'2027-03-01 10:00:00.826768',1,1,1,1,0,3);
INSERT INTO "answers" VALUES(1,2.5,0,5,2,'2027-03-01 10:00:00.872035',2,1,1,1,1,2);
INSERT INTO "answers" VALUES(1,1.0,0,9,1,'2027-03-01 10:00:00.893005',3,1,1,1,2,3);
INSERT INTO "answers" VALUES(1,2.5,0,5,2,'2027-03-01 10:00:00.936347',4,1,1,1,0,1);
INSERT INTO "answers" VALUES(1,2.5,0,5,2,'2027-03-01 10:00:00.990303',5,1,1,1,1,3);
INSERT INTO "answers" VALUES(1,6.5,0,5,4,'2027-03-01 10:00:01.044611',6,1,1,1,0,2);
INSERT INTO "answers" VALUES(1,2.5,0,5,2,'2027-03-01 10:00:01.092206',7,2,1,1,1,2);
INSERT INTO "answers" VALUES(1,6.5,0,5,4,'2027-03-01 10:00:01.134858',8,2,1,1,0,3);
INSERT INTO "answers" VALUES(1,1.0,0,9,1,'2027-03-01 10:00:01.156527',9,2,1,1,2,3);
INSERT INTO "answers" VALUES(1,2.5,0,5,2,'2027-03-01 10:00:01.207768',10,2,1,1,0,1);
INSERT INTO "answers" VALUES(1,6.5,0,5,4,'2027-03-01 10:00:01.258919',11,2,1,1,0,2);
INSERT INTO "answers" VALUES(1,2.5,0,5,2,'2027-03-01 10:00:01.305337',12,2,1,1,1,3);
INSERT INTO "answers" VALUES(1,1.0,0,9,1,'2027-03-01 10:00:01.331697',13,3,1,1,2,3);
INSERT INTO "answers" VALUES(1,2.5,1,5,2,'2027-03-01 10:00:01.382176',14,3,1,1,0,1);
INSERT INTO "answers" VALUES(1,6.5,1,5,4,'2027-03-01 10:00:01.436653',15,3,1,1,0,3);
INSERT INTO "answers" VALUES(1,2.5,1,5,2,'2027-03-01 10:00:01.485573',16,3,1,1,1,2);
INSERT INTO "answers" VALUES(1,2.5,1,5,2,'2027-03-01 10:00:01.530477',17,3,1,1,1,3);
INSERT INTO "answers" VALUES(1,6.5,1,5,4,'2027-03-01 10:00:01.579520',18,3,1,1,0,2);
INSERT INTO "answers" VALUES(1,2.5,0,5,2,'2027-03-01 10:00:02.311306',19,4,2,1,0,1);
INSERT INTO "answers" VALUES(1,4.5,0,5,3,'2027-03-01 10:00:02.358911',20,4,3,1,0,1);
INSERT INTO "answers" VALUES(1,2.5,0,5,2,'2027-03-01 10:00:02.435932',21,5,2,1,0,1);
INSERT INTO "answers" VALUES(1,4.5,0,5,3,'2027-03-01 10:00:02.485160',22,5,3,1,0,1);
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
INSERT INTO "chores" VALUES('analysis',2,NULL,'{}','2027-03-01 10:00:02.864854',0,3,'2027-03-01 10:00:02.864854',0);
CREATE TABLE corrections (
	id INTEGER NOT NULL, 
	study_id INTEGER NOT NULL, 
	"before" TEXT NOT NULL, 
	"after" TEXT NOT NULL, 
	made_at DATETIME NOT NULL, 
	CONSTRAINT pk_corrections PRIMARY KEY (id), 
	CONSTRAINT fk_corrections_study_id FOREIGN KEY(study_id) REFERENCES studies (id) ON DELETE CASCADE
);
INSERT INTO "corrections" VALUES(1,1,'Cost','Ціна','2027-03-01 10:00:02.132107');
CREATE TABLE experts (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	study_id INTEGER NOT NULL, 
	person_id BIGINT, 
	name TEXT NOT NULL, 
	state TEXT NOT NULL, 
	has_left BOOLEAN NOT NULL, 
	is_trial BOOLEAN NOT NULL, 
	competence DOUBLE NOT NULL, 
	self_rating INTEGER, 
	full_round INTEGER NOT NULL, 
	awaited BOOLEAN NOT NULL, 
	remind_at DATETIME, 
	reminders_sent INTEGER NOT NULL, 
	snoozes INTEGER NOT NULL, 
	message_id BIGINT, 
	CONSTRAINT ck_experts_state CHECK (state IN ('applied', 'active', 'left', 'removed', 'offline')), 
	CONSTRAINT ck_experts_competence CHECK (competence > 0), 
	CONSTRAINT ck_experts_self_rating CHECK (self_rating BETWEEN 1 AND 5), 
	CONSTRAINT fk_experts_person_id FOREIGN KEY(person_id) REFERENCES people (id) ON DELETE SET NULL, 
	CONSTRAINT fk_experts_study_id FOREIGN KEY(study_id) REFERENCES studies (id) ON DELETE CASCADE, 
	CONSTRAINT uq_experts_study_id_person_id_is_trial UNIQUE (study_id, person_id, is_trial)
);
INSERT INTO "experts" VALUES(1,1,5000000000,'Ann','active',0,0,1.0,NULL,1,0,NULL,0,0,3);
INSERT INTO "experts" VALUES(2,1,5000000001,'Bob','active',0,0,1.0,NULL,1,0,NULL,0,0,3);
INSERT INTO "experts" VALUES(3,1,5000000002,'Cid','active',0,0,1.0,NULL,1,1,'2027-03-02 10:00:01.800174',0,0,NULL);
INSERT INTO "experts" VALUES(4,2,5000000003,'Dee','active',0,0,1.0,NULL,1,0,NULL,0,0,3);
INSERT INTO "experts" VALUES(5,2,5000000004,'Eve','active',0,0,1.0,NULL,1,0,NULL,0,0,3);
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
INSERT INTO "inbox" VALUES('4bd3be43902d0133131cdfc125db7697','done',NULL,NULL,'2027-03-01 10:00:00.482719',1,'2027-03-01 10:00:00.482719',0);
INSERT INTO "inbox" VALUES('308359fe8776541b35716659970b1c3c','done',NULL,NULL,'2027-03-01 10:00:00.602105',2,'2027-03-01 10:00:00.602105',0);
INSERT INTO "inbox" VALUES('b0bc60da3ee8cb7459313e0b9d58fe2a','done',NULL,NULL,'2027-03-01 10:00:00.653866',3,'2027-03-01 10:00:00.653866',0);
INSERT INTO "inbox" VALUES('waiting','waiting',5000000001,'{"kind": "text", "chat_id": 5000000001, "sender_id": 5000000001, "name": "Bob", "language": "en", "text": "/studies", "message_id": null, "callback_id": null, "file_id": null, "file_size": 0, "new_chat_id": null}','2027-03-01 10:00:02.876306',67,'2027-03-01 10:00:02.876311',0);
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
INSERT INTO "invitations" VALUES('700c36a5963c794b09ae69fc264226ce','expert',1);
INSERT INTO "invitations" VALUES('3c806eac83780c9625bd8d68d30809bf','expert',2);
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
CREATE TABLE outbox (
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
	CONSTRAINT ck_outbox_kind CHECK (kind IN ('text', 'edit', 'photo', 'document', 'menu', 'prompt')), 
	CONSTRAINT ck_outbox_purpose CHECK (purpose IN ('reply', 'notice', 'reminder')), 
	CONSTRAINT fk_outbox_study_id FOREIGN KEY(study_id) REFERENCES studies (id) ON DELETE CASCADE
);
INSERT INTO "outbox" VALUES(5000000000,NULL,'reply','text','{"text": "An unsent message", "silent": false, "keyboard": []}',NULL,0,83,'2027-03-01 10:00:02.875103',0);
CREATE TABLE people (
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
	CONSTRAINT pk_people PRIMARY KEY (id), 
	CONSTRAINT fk_people_current_study_id FOREIGN KEY(current_study_id) REFERENCES studies (id) ON DELETE SET NULL
);
INSERT INTO "people" VALUES(1,'Mod','en',NULL,0,NULL,5,2,'{"action": "items", "arguments": ["Lunch"]}','moderator en');
INSERT INTO "people" VALUES(5000000000,'Ann','en',NULL,0,NULL,5,NULL,NULL,'');
INSERT INTO "people" VALUES(5000000001,'Bob','en',NULL,0,NULL,5,NULL,NULL,'');
INSERT INTO "people" VALUES(5000000002,'Cid','en',NULL,0,NULL,5,NULL,NULL,'');
INSERT INTO "people" VALUES(5000000003,'Dee','en',NULL,0,NULL,5,NULL,NULL,'');
INSERT INTO "people" VALUES(5000000004,'Eve','en',NULL,0,NULL,5,NULL,NULL,'');
CREATE TABLE questions (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	study_id INTEGER NOT NULL, 
	position INTEGER NOT NULL, 
	title TEXT NOT NULL, 
	items JSON NOT NULL, 
	restricted BOOLEAN NOT NULL, 
	settled BOOLEAN NOT NULL, 
	CONSTRAINT fk_questions_study_id FOREIGN KEY(study_id) REFERENCES studies (id) ON DELETE CASCADE
);
INSERT INTO "questions" VALUES(1,1,0,'Site','["Rain", "Slope", "Access", "\u0426\u0456\u043d\u0430"]',0,0);
INSERT INTO "questions" VALUES(2,2,0,'Office','["Cost", "Commute"]',0,0);
INSERT INTO "questions" VALUES(3,2,1,'Cost','["Rent", "Power"]',0,0);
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
INSERT INTO "reasons" VALUES('The slope floods',1,3,1,2,0,2);
CREATE TABLE requests (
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
	CONSTRAINT ck_requests_suggestion CHECK ((kind = 'revise') = (grade IS NOT NULL)), 
	CONSTRAINT ck_requests_kind CHECK (kind IN ('revise', 'join')), 
	CONSTRAINT ck_requests_reply CHECK (reply IN ('accepted', 'changed', 'kept', 'answered')), 
	CONSTRAINT fk_requests_expert_id FOREIGN KEY(expert_id) REFERENCES experts (id) ON DELETE CASCADE, 
	CONSTRAINT fk_requests_question_id FOREIGN KEY(question_id) REFERENCES questions (id) ON DELETE CASCADE, 
	CONSTRAINT uq_requests_expert_id_question_id_a_b_kind UNIQUE (expert_id, question_id, a, b, kind)
);
INSERT INTO "requests" VALUES('revise',2,0,'kept','2027-03-01 10:00:01.963354',1,3,1,2,0,2);
INSERT INTO "requests" VALUES('revise',2,0,NULL,NULL,2,3,1,2,0,3);
INSERT INTO "requests" VALUES('revise',2,0,NULL,NULL,3,3,1,2,0,1);
CREATE TABLE results (
	question_id INTEGER NOT NULL, 
	round INTEGER NOT NULL, 
	analysis JSON NOT NULL, 
	fingerprint TEXT NOT NULL, 
	CONSTRAINT pk_results PRIMARY KEY (question_id, round), 
	CONSTRAINT fk_results_question_id FOREIGN KEY(question_id) REFERENCES questions (id) ON DELETE CASCADE
);
INSERT INTO "results" VALUES(1,1,'{"title": "Site", "items": ["Rain", "Slope", "Access", "Cost"], "options": {"method": "balanced", "mean": "geometric", "threshold": 0.7, "precision": 0.01}, "verdict": "disagreed", "experts": [{"key": "1", "competence": 1.0, "answers": 6, "completeness": 1.0, "trees": 16, "influence": 0.3715405322933105, "consistency_ratio": 7.250724143834177e-05}, {"key": "2", "competence": 1.0, "answers": 6, "completeness": 1.0, "trees": 16, "influence": 0.3715405322933105, "consistency_ratio": 7.250724143834177e-05}, {"key": "3", "competence": 1.0, "answers": 6, "completeness": 1.0, "trees": 16, "influence": 0.25691893541337885, "consistency_ratio": 7.250724143834177e-05}], "groups": [], "weights": [0.4093632201240081, 0.2596170449094298, 0.16550986748328103, 0.16550986748328103], "agreement": [0.5790091836630407, 0.8403553377056592, 0.6683913063077389, 0.6683913063077389], "spectra": [{"bins": [6, 15], "positions": [-1.1116754095268888, 1.1383245904731112], "shares": [0.3333333333333333, 0.6666666666666666], "step": 0.25}, {"bins": [11, 13], "positions": [-0.1736424390104876, 0.3263575609895124], "shares": [0.3333333333333333, 0.6666666666666666], "step": 0.25}, {"bins": [10, 16], "positions": [-0.7323410757313127, 0.7676589242686873], "shares": [0.6666666666666666, 0.3333333333333333], "step": 0.25}, {"bins": [10, 16], "positions": [-0.7323410757313127, 0.7676589242686873], "shares": [0.6666666666666666, 0.3333333333333333], "step": 0.25}], "exact": true, "sampling_error": 0.0, "cross_check": [0.3562295617621759, 0.26076205633670513, 0.1915041909505595, 0.1915041909505595], "certainty": {"low": [0.022630237861131604, 0.16549365798303287, 0.020166207969316802, 0.020166207969316802], "high": [0.9540157508093369, 0.38272158547700513, 0.6565132682628864, 0.6565132682628864], "chance_first": [0.737, 0.0, 0.1315, 0.1315], "pivotal": {}}, "camps": [], "revisions": [{"expert": "3", "a": 0, "b": 2, "current": 0.15384615384615385, "group": 2.4733463106987257, "suggestion": {"a": 0, "b": 2, "ratio": 2.0, "scale": 9, "grade": 2}}, {"expert": "3", "a": 0, "b": 3, "current": 0.15384615384615385, "group": 2.4733463106987257, "suggestion": {"a": 0, "b": 3, "ratio": 2.0, "scale": 9, "grade": 2}}, {"expert": "3", "a": 0, "b": 1, "current": 0.4, "group": 1.576796393575849, "suggestion": {"a": 0, "b": 1, "ratio": 2.0, "scale": 9, "grade": 2}}], "joining_pairs": []}','4c781b70e2a72308eb9749fd98e80a9792014ade51234e49ad927fdc62525bbe');
CREATE TABLE rounds (
	study_id INTEGER NOT NULL, 
	number INTEGER NOT NULL, 
	is_follow_up BOOLEAN NOT NULL, 
	is_last BOOLEAN NOT NULL, 
	opened_at DATETIME NOT NULL, 
	deadline DATETIME, 
	closed_at DATETIME, 
	sealed BOOLEAN NOT NULL, 
	outcome TEXT, 
	CONSTRAINT pk_rounds PRIMARY KEY (study_id, number), 
	CONSTRAINT fk_rounds_study_id FOREIGN KEY(study_id) REFERENCES studies (id) ON DELETE CASCADE
);
INSERT INTO "rounds" VALUES(1,1,0,0,'2027-03-01 10:00:00.705178',NULL,'2027-03-01 10:00:01.614968',1,'follow_up');
INSERT INTO "rounds" VALUES(1,2,1,0,'2027-03-01 10:00:01.800174','2027-03-04 10:00:01.800174',NULL,0,NULL);
INSERT INTO "rounds" VALUES(2,1,0,0,'2027-03-01 10:00:02.239142',NULL,'2027-03-01 10:00:02.864854',0,NULL);
CREATE TABLE seats (
	expert_id INTEGER NOT NULL, 
	question_id INTEGER NOT NULL, 
	assigned BOOLEAN, 
	competence DOUBLE, 
	state TEXT NOT NULL, 
	contradiction_shown BOOLEAN NOT NULL, 
	CONSTRAINT pk_seats PRIMARY KEY (expert_id, question_id), 
	CONSTRAINT ck_seats_state CHECK (state IN ('open', 'finished', 'declined')), 
	CONSTRAINT ck_seats_competence CHECK (competence > 0), 
	CONSTRAINT fk_seats_expert_id FOREIGN KEY(expert_id) REFERENCES experts (id) ON DELETE CASCADE, 
	CONSTRAINT fk_seats_question_id FOREIGN KEY(question_id) REFERENCES questions (id) ON DELETE CASCADE
);
INSERT INTO "seats" VALUES(4,3,NULL,2.0,'open',0);
CREATE TABLE studies (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	title TEXT NOT NULL, 
	descriptions JSON NOT NULL, 
	state TEXT NOT NULL, 
	round_number INTEGER NOT NULL, 
	outdated BOOLEAN NOT NULL, 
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
	quiet_hours TEXT NOT NULL, 
	CONSTRAINT ck_studies_mean CHECK (mean IN ('geometric', 'arithmetic')), 
	CONSTRAINT ck_studies_method CHECK (method IN ('balanced', 'paper')), 
	CONSTRAINT ck_studies_state CHECK (state IN ('draft', 'open', 'closing', 'paused', 'agreed', 'finished'))
);
INSERT INTO "studies" VALUES(1,'Site','{"Rain": "Millimetres a year"}','open',2,0,'2027-03-01 10:00:00.482719',NULL,NULL,NULL,NULL,NULL,NULL,'balanced','geometric',0.7,0.01,6,72,'important',0,0,'UTC',24,3,'21-8');
INSERT INTO "studies" VALUES(2,'Office','{}','closing',1,1,'2027-03-01 10:00:02.157316',NULL,NULL,NULL,NULL,NULL,NULL,'balanced','geometric',0.7,0.01,6,72,'important',0,0,'UTC',24,3,'21-8');
CREATE TABLE uploads (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	person_id BIGINT NOT NULL, 
	file_id TEXT NOT NULL, 
	name TEXT NOT NULL, 
	received_at DATETIME NOT NULL, 
	content JSON, 
	CONSTRAINT fk_uploads_person_id FOREIGN KEY(person_id) REFERENCES people (id) ON DELETE CASCADE
);
INSERT INTO "uploads" VALUES(1,1,'file1','Olga.csv','2027-03-01 10:00:02.673038','{"title": "Olga", "questions": [{"title": "Olga", "items": ["A", "B"], "experts": [{"key": "Olga", "judgements": [{"a": 0, "b": 1, "ratio": 3.0, "scale": 9, "grade": null}], "competence": 1.0, "skipped": [], "asked_to_revise": [], "asked_to_join": [], "available": true}]}], "layout": "matrix", "options": null, "notes": [], "titled": false}');
CREATE INDEX ix_inbox_received_at ON inbox (received_at);
CREATE INDEX ix_inbox_state_sender_id_id ON inbox (state, sender_id, id);
CREATE INDEX ix_studies_group_chat_id ON studies (group_chat_id);
CREATE INDEX ix_studies_opens_at ON studies (opens_at);
CREATE INDEX ix_studies_state ON studies (state);
CREATE INDEX ix_corrections_study_id ON corrections (study_id);
CREATE INDEX ix_outbox_chat_id_id ON outbox (chat_id, id);
CREATE INDEX ix_questions_study_id ON questions (study_id);
CREATE INDEX ix_rounds_closed_at ON rounds (closed_at);
CREATE INDEX ix_experts_person_id ON experts (person_id);
CREATE INDEX ix_experts_remind_at ON experts (remind_at);
CREATE INDEX ix_moderators_person_id ON moderators (person_id);
CREATE INDEX ix_uploads_person_id ON uploads (person_id);
CREATE INDEX ix_answers_question_id ON answers (question_id);
CREATE INDEX ix_reasons_question_id ON reasons (question_id);
CREATE INDEX ix_requests_question_id ON requests (question_id);
CREATE INDEX ix_seats_question_id ON seats (question_id);
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('outbox',83);
INSERT INTO "sqlite_sequence" VALUES('inbox',67);
INSERT INTO "sqlite_sequence" VALUES('studies',2);
INSERT INTO "sqlite_sequence" VALUES('moderators',2);
INSERT INTO "sqlite_sequence" VALUES('questions',3);
INSERT INTO "sqlite_sequence" VALUES('experts',5);
INSERT INTO "sqlite_sequence" VALUES('chores',3);
INSERT INTO "sqlite_sequence" VALUES('uploads',1);
COMMIT;
