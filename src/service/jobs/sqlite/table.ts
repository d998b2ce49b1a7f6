import { type Database, migrate } from '../../../cache/stores/sqlite.ts'
import { isClosed, type Job, type Progress, siteOf, stateOf } from '../job.ts'
import type { StoredJob } from '../queue.ts'

/*
 * `due_at` is when a row's stage runs out: a delay, a worker's lease, or the keeping of a closed job.
 * `job_heads` has the first waiting job of each site, so that a busy site is passed over in one step however many of
 * its jobs wait.
 */
const SCHEMA = [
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
]

const ROW = 'id, stage, interruptions, job_order, progress'
const IS_KEPT = "(stage != 'closed' OR due_at > :now)"
/** Work on many rows is done in parts, so that requests are answered in between. */
const PART = 500

const SQL = {
  insert: `INSERT INTO jobs (stage, due_at, priority, site, owner, job_order, progress) VALUES (?, ?, ?, ?, ?, ?, ?)`,
  get: `SELECT ${ROW} FROM jobs WHERE id = :id AND ${IS_KEPT}`,
  failed: `SELECT ${ROW} FROM jobs WHERE owner = :owner AND failed_at IS NOT NULL AND ${IS_KEPT}
    ORDER BY failed_at DESC, id DESC LIMIT :limit OFFSET :offset`,
  reopen: `UPDATE jobs SET stage = 'waiting', site = ?, failed_at = NULL, interruptions = 0, progress = '{"attempts":0}'
    WHERE id = ? AND stage = 'closed' AND failed_at IS NOT NULL`,
  release: `UPDATE jobs SET stage = 'waiting', claim = NULL, interruptions = interruptions + (stage = 'active')
    WHERE id IN (SELECT id FROM jobs WHERE stage IN ('delayed', 'active') AND due_at <= ? ORDER BY due_at LIMIT ${PART})`,
  nextDue: `SELECT min(due_at) AS at FROM jobs WHERE stage IN ('delayed', 'active')`,
  next: `SELECT ${ROW} FROM jobs WHERE id = (SELECT id FROM job_heads
    WHERE site NOT IN (SELECT value FROM json_each(?)) ORDER BY priority, id LIMIT 1)`,
  claim: `UPDATE jobs SET stage = 'active', claim = ?, due_at = ? WHERE id = ?`,
  renew: 'UPDATE jobs SET due_at = ? WHERE id = ? AND claim = ?',
  save: `UPDATE jobs SET stage = ?, due_at = ?, site = ?, failed_at = ?, progress = ?, claim = NULL
    WHERE id = ? AND claim = ?`,
  expire: `DELETE FROM jobs WHERE id IN (SELECT id FROM jobs WHERE stage = 'closed' AND due_at <= ? LIMIT ${PART})`,
}

interface Row {
  id: number
  stage: string
  interruptions: number
  job_order: string
  progress: string
}

/** A job in a worker's hands. Once the lease has run out, `token` no longer counts. */
export interface Claim {
  job: Job
  token: string
  interruptions: number
}

function jobIn(row: Row): StoredJob {
  const progress: Progress = JSON.parse(row.progress)
  const state = stateOf(progress, row.stage === 'active')
  return { id: String(row.id), order: JSON.parse(row.job_order), progress, state }
}

const stageOf = ({ dueAt = 0 }: Progress): string => (dueAt > Date.now() ? 'delayed' : 'waiting')

/** All the SQL of the queue. Several processes may share the file. */
export class JobTable {
  readonly #database: Database
  readonly #keep: number
  readonly #sql: Record<keyof typeof SQL, ReturnType<Database['prepare']>>

  constructor(database: Database, keep: number) {
    migrate(database, 'jobs', SCHEMA)
    this.#database = database
    this.#keep = keep
    const prepared = Object.entries(SQL).map(([name, text]) => [name, database.prepare(text)])
    this.#sql = Object.fromEntries(prepared)
  }

  transaction<T>(work: () => T): T {
    this.#database.exec('BEGIN IMMEDIATE')
    try {
      const result = work()
      this.#database.exec('COMMIT')
      return result
    } catch (error) {
      // A full disk ends the transaction by itself.
      if (this.#database.inTransaction) this.#database.exec('ROLLBACK')
      throw error
    }
  }

  /** Waits for the disk, so that not even a power cut loses what a caller was promised. */
  durably<T>(work: () => T): T {
    this.#database.exec('PRAGMA synchronous = FULL')
    try {
      return this.transaction(work)
    } finally {
      this.#database.exec('PRAGMA synchronous = NORMAL')
    }
  }

  insert(job: Omit<Job, 'id'>): string {
    const { order, progress } = job
    const place = [stageOf(progress), progress.dueAt ?? 0, order.priority, siteOf(job), order.owner]
    return String(this.#sql.insert.run([...place, JSON.stringify(order), JSON.stringify(progress)]).lastInsertRowid)
  }

  get(id: string): StoredJob | undefined {
    const row = this.#sql.get.get({ id: Number(id), now: Date.now() }) as Row | undefined
    return row && jobIn(row)
  }

  failed(owner: string, page: { offset: number; limit: number }): StoredJob[] {
    return (this.#sql.failed.all({ owner, now: Date.now(), ...page }) as Row[]).map(jobIn)
  }

  reopen({ id, order }: Job): boolean {
    return this.#sql.reopen.run([siteOf({ order, progress: { attempts: 0 } }), Number(id)]).changes > 0
  }

  /** Makes waiting the jobs whose delay or lease has run out. Gives the time at which the next one will. */
  release(): number {
    const nextDue = (): number => (this.#sql.nextDue.get([]) as { at: number | null }).at ?? Number.POSITIVE_INFINITY
    const due = nextDue()
    if (due > Date.now()) return due
    this.#sql.release.run([Date.now()])
    return nextDue()
  }

  claim(busySites: readonly string[], token: string, until: number): Claim | undefined {
    const row = this.#sql.next.get([JSON.stringify(busySites)]) as Row | undefined
    if (!row) return undefined
    this.#sql.claim.run([token, until, row.id])
    return { job: jobIn(row), token, interruptions: row.interruptions }
  }

  renew({ job, token }: Claim, until: number): void {
    this.#sql.renew.run([until, Number(job.id), token])
  }

  save({ job: { id, order }, token }: Claim, progress: Progress): void {
    const stage = isClosed(progress) ? ['closed', Date.now() + this.#keep] : [stageOf(progress), progress.dueAt ?? 0]
    const failedAt = progress.outcome === 'failed' ? (progress.finishedAt ?? 0) : null
    this.#sql.save.run([...stage, siteOf({ order, progress }), failedAt, JSON.stringify(progress), Number(id), token])
  }

  /** True if there may be more to remove. */
  expire(): boolean {
    return this.#sql.expire.run([Date.now()]).changes === PART
  }
}
