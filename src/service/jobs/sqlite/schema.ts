/*
 * `due_at` is the time at which a row's stage ends: its delay, its worker's lease, or the retention of a closed job.
 * For a waiting job, it is the time at which the wait began.
 *
 * `job_heads` holds the first waiting job of each site. A worker can therefore skip a busy site by skipping one row,
 * however many jobs that site has waiting.
 */
export const SCHEMA = [
  `CREATE TABLE jobs (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    stage TEXT NOT NULL CHECK (stage IN ('waiting', 'delayed', 'active', 'closed')),
    due_at INTEGER NOT NULL,
    priority INTEGER NOT NULL,
    site TEXT NOT NULL,
    owner TEXT NOT NULL,
    failed_at INTEGER,
    claim TEXT,
    interruptions INTEGER NOT NULL DEFAULT 0,
    job_order TEXT NOT NULL,
    progress TEXT NOT NULL);
  CREATE INDEX jobs_waiting ON jobs (site, priority, id) WHERE stage = 'waiting';
  CREATE INDEX jobs_pending ON jobs (due_at) WHERE stage IN ('delayed', 'active');
  CREATE INDEX jobs_closed ON jobs (due_at) WHERE stage = 'closed';
  CREATE INDEX jobs_failed ON jobs (owner, failed_at) WHERE failed_at IS NOT NULL;
  CREATE TABLE job_heads (site TEXT PRIMARY KEY, priority INTEGER NOT NULL, id INTEGER NOT NULL) WITHOUT ROWID;
  CREATE INDEX job_heads_order ON job_heads (priority, id);
  CREATE TRIGGER job_added AFTER INSERT ON jobs WHEN new.stage = 'waiting' BEGIN
    INSERT INTO job_heads VALUES (new.site, new.priority, new.id)
      ON CONFLICT (site) DO UPDATE SET priority = new.priority, id = new.id WHERE new.priority < job_heads.priority;
  END;
  CREATE TRIGGER job_moved AFTER UPDATE OF stage ON jobs WHEN 'waiting' IN (old.stage, new.stage) BEGIN
    DELETE FROM job_heads WHERE site = new.site;
    INSERT INTO job_heads SELECT site, priority, id FROM jobs
      WHERE stage = 'waiting' AND site = new.site ORDER BY priority, id LIMIT 1;
  END;`,
  `ALTER TABLE jobs ADD COLUMN outcome TEXT;
  UPDATE jobs SET outcome = json_extract(progress, '$.outcome') WHERE json_extract(progress, '$.outcome') IS NOT NULL;
  UPDATE jobs SET due_at = json_extract(job_order, '$.createdAt') WHERE stage = 'waiting' AND due_at = 0;
  CREATE INDEX jobs_by_state ON jobs (owner, coalesce(outcome, stage), id);
  CREATE INDEX jobs_by_wait ON jobs (due_at) WHERE stage = 'waiting';
  CREATE TABLE job_counts (stage TEXT PRIMARY KEY, count INTEGER NOT NULL) WITHOUT ROWID;
  INSERT INTO job_counts SELECT value, (SELECT count(*) FROM jobs WHERE stage = value)
    FROM json_each('["waiting", "delayed", "active"]');
  CREATE TABLE job_failures (code TEXT PRIMARY KEY, count INTEGER NOT NULL) WITHOUT ROWID;
  CREATE TRIGGER job_counted AFTER INSERT ON jobs BEGIN
    UPDATE job_counts SET count = count + 1 WHERE stage = new.stage;
  END;
  CREATE TRIGGER job_recounted AFTER UPDATE OF stage ON jobs BEGIN
    UPDATE job_counts SET count = count + (stage = new.stage) - (stage = old.stage);
  END;
  CREATE TRIGGER job_failed AFTER UPDATE OF outcome ON jobs WHEN new.outcome = 'failed' AND old.outcome IS NULL BEGIN
    INSERT INTO job_failures VALUES (coalesce(json_extract(new.progress, '$.error.code'), 'internal'), 1)
      ON CONFLICT (code) DO UPDATE SET count = count + 1;
  END;
  CREATE TRIGGER job_removed AFTER DELETE ON jobs WHEN old.stage != 'closed' BEGIN
    UPDATE job_counts SET count = count - 1 WHERE stage = old.stage;
    DELETE FROM job_heads WHERE site = old.site;
    INSERT INTO job_heads SELECT site, priority, id FROM jobs
      WHERE stage = 'waiting' AND site = old.site ORDER BY priority, id LIMIT 1;
  END;`,
]
