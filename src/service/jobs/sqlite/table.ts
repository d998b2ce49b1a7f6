import type { Database, Statement } from '../../../cache/stores/sqlite.ts'
import { isClosed, type Job, type JobProgress, type JobState, nextSiteOf, stateOf } from '../job.ts'
import type { Pagination, QueueState, StoredJob } from '../queue.ts'

const COLUMNS = 'id, stage, interruptions, job_order, progress'
const NOT_EXPIRED = "(stage != 'closed' OR due_at > :now)"
/** Bulk changes run in batches of this size, so that requests can be answered in between. */
const BATCH_SIZE = 500

const inState = (state: string, rest: string): string =>
  `SELECT id FROM jobs WHERE owner = :owner AND coalesce(outcome, stage) = '${state}' ${rest}`

/** A delayed job that is due counts as waiting, even if no worker has updated its stage yet. */
const IDS_BY_STATE: Record<JobState, string> = {
  active: inState('active', 'ORDER BY id'),
  waiting: `${inState('waiting', '')} UNION ALL ${inState('delayed', 'AND due_at <= :now ORDER BY id')}`,
  delayed: inState('delayed', 'AND due_at > :now ORDER BY id'),
  failed: `SELECT id FROM jobs WHERE owner = :owner AND failed_at IS NOT NULL AND ${NOT_EXPIRED} ORDER BY failed_at DESC, id DESC`,
  done: inState('done', `AND ${NOT_EXPIRED} ORDER BY id DESC`),
}

const SQL = {
  insert: `INSERT INTO jobs (stage, due_at, priority, site, owner, job_order, progress) VALUES (?, ?, ?, ?, ?, ?, ?)`,
  get: `SELECT ${COLUMNS} FROM jobs WHERE id = :id AND ${NOT_EXPIRED}`,
  reopen: `UPDATE jobs SET stage = 'waiting', due_at = ?, site = ?, failed_at = NULL, outcome = NULL, interruptions = 0,
    progress = '{"attempts":0}' WHERE id = ? AND stage = 'closed' AND failed_at IS NOT NULL`,
  remove: "DELETE FROM jobs WHERE id = ? AND (stage != 'active' OR due_at <= ?)",
  counts: 'SELECT stage, count FROM job_counts',
  failures: 'SELECT code, count FROM job_failures',
  waits: `SELECT (SELECT min(due_at) FROM jobs WHERE stage = 'waiting') AS since,
    (SELECT count(*) FROM jobs WHERE stage IN ('delayed', 'active') AND due_at <= :now AND stage = 'delayed') AS due,
    (SELECT count(*) FROM jobs WHERE stage IN ('delayed', 'active') AND due_at <= :now AND stage = 'active') AS lapsed`,
  touch: "UPDATE job_counts SET count = count + ? WHERE stage = 'waiting'",
  release: `UPDATE jobs SET stage = 'waiting', claim = NULL, interruptions = interruptions + (stage = 'active')
    WHERE id IN (SELECT id FROM jobs WHERE stage IN ('delayed', 'active') AND due_at <= ? ORDER BY due_at LIMIT ${BATCH_SIZE})`,
  nextDue: `SELECT min(due_at) AS at FROM jobs WHERE stage IN ('delayed', 'active')`,
  next: `SELECT ${COLUMNS} FROM jobs WHERE id = (SELECT id FROM job_heads
    WHERE site NOT IN (SELECT value FROM json_each(?)) ORDER BY priority, id LIMIT 1)`,
  claim: `UPDATE jobs SET stage = 'active', claim = ?, due_at = ? WHERE id = ?`,
  renew: 'UPDATE jobs SET due_at = ? WHERE id = ? AND claim = ?',
  save: `UPDATE jobs SET stage = ?, due_at = ?, site = ?, failed_at = ?, outcome = ?, progress = ?, claim = NULL
    WHERE id = ? AND claim = ?`,
  expire: `DELETE FROM jobs WHERE id IN (SELECT id FROM jobs WHERE stage = 'closed' AND due_at <= ? LIMIT ${BATCH_SIZE})`,
}

interface JobRow {
  id: number
  stage: string
  interruptions: number
  job_order: string
  progress: string
}

/** A worker's claim on a job. Once the lease has expired and been released, writes with `token` have no effect. */
export interface JobLease {
  job: Job
  token: string
  interruptions: number
}

function jobFromRow(row: JobRow): StoredJob {
  const progress: JobProgress = JSON.parse(row.progress)
  const state = stateOf(progress, row.stage === 'active')
  return { id: String(row.id), order: JSON.parse(row.job_order), progress, state }
}

const stageOf = ({ dueAt = 0 }: JobProgress): string => (dueAt > Date.now() ? 'delayed' : 'waiting')

const readCounts = (statement: Statement): Record<string, number> =>
  Object.fromEntries(statement.all([]).map((row) => Object.values(row as object)))

/** Holds the queue's queries. Several processes may share the file, so callers wrap each change in a transaction. */
export class JobTable {
  readonly #database: Database
  readonly #retention: number
  readonly #sql: Record<keyof typeof SQL, Statement>

  constructor(database: Database, retention: number) {
    this.#database = database
    this.#retention = retention
    const prepared = Object.entries(SQL).map(([name, text]) => [name, database.prepare(text)])
    this.#sql = Object.fromEntries(prepared)
  }

  insert(job: Omit<Job, 'id'>): string {
    const { order, progress } = job
    const scheduling = [stageOf(progress), progress.dueAt ?? Date.now(), order.priority, nextSiteOf(job), order.owner]
    return String(
      this.#sql.insert.run([...scheduling, JSON.stringify(order), JSON.stringify(progress)]).lastInsertRowid,
    )
  }

  get(id: string): StoredJob | undefined {
    const row = this.#sql.get.get({ id: Number(id), now: Date.now() }) as JobRow | undefined
    return row && jobFromRow(row)
  }

  listIds(owner: string, states: readonly JobState[], { offset, limit }: Pagination): string[] {
    const parts = states.map((state) => `SELECT id FROM (${IDS_BY_STATE[state]} LIMIT :offset + :limit)`)
    const page = this.#database.prepare(
      `SELECT id, :now FROM (${parts.join(' UNION ALL ')}) LIMIT :limit OFFSET :offset`,
    )
    const rows = page.all({ owner, now: Date.now(), offset, limit }) as { id: number }[]
    return rows.map(({ id }) => String(id))
  }

  reopen({ id, order }: Job): boolean {
    return this.#sql.reopen.run([Date.now(), nextSiteOf({ order, progress: { attempts: 0 } }), Number(id)]).changes > 0
  }

  remove(id: string): boolean {
    return this.#sql.remove.run([Number(id), Date.now()]).changes > 0 || !this.get(id)
  }

  get openCount(): number {
    return Object.values(readCounts(this.#sql.counts)).reduce((sum, count) => sum + count)
  }

  state(): QueueState {
    const now = Date.now()
    const { waiting = 0, delayed = 0, active = 0 } = readCounts(this.#sql.counts)
    const { since, due, lapsed } = this.#sql.waits.get({ now }) as { since: number | null; due: number; lapsed: number }
    return {
      counts: { waiting: waiting + due + lapsed, delayed: delayed - due, active: active - lapsed },
      longestWait: now - Math.min(now, since ?? now, this.#nextDue()),
      hasActiveWorker: active > lapsed,
      failures: readCounts(this.#sql.failures),
    }
  }

  /** Forces SQLite to write a page without changing any data, to test that the file is writable. */
  touch(): void {
    for (const change of [1, -1]) this.#sql.touch.run([change])
  }

  #nextDue(): number {
    return (this.#sql.nextDue.get([]) as { at: number | null }).at ?? Number.POSITIVE_INFINITY
  }

  /** Moves jobs whose delay or lease has expired back to `waiting`. Returns the time of the next expiry. */
  release(): number {
    const due = this.#nextDue()
    if (due > Date.now()) return due
    this.#sql.release.run([Date.now()])
    return this.#nextDue()
  }

  claim(busySites: readonly string[], token: string, until: number): JobLease | undefined {
    const row = this.#sql.next.get([JSON.stringify(busySites)]) as JobRow | undefined
    if (!row) return undefined
    this.#sql.claim.run([token, until, row.id])
    return { job: jobFromRow(row), token, interruptions: row.interruptions }
  }

  renew({ job, token }: JobLease, until: number): void {
    this.#sql.renew.run([until, Number(job.id), token])
  }

  save({ job: { id, order }, token }: JobLease, progress: JobProgress): void {
    const { outcome = null, finishedAt = 0, dueAt = Date.now() } = progress
    const stage = isClosed(progress) ? ['closed', Date.now() + this.#retention] : [stageOf(progress), dueAt]
    const outcomeColumns = [outcome === 'failed' ? finishedAt : null, outcome]
    this.#sql.save.run([
      ...stage,
      nextSiteOf({ order, progress }),
      ...outcomeColumns,
      JSON.stringify(progress),
      Number(id),
      token,
    ])
  }

  /** Deletes one batch of expired jobs. Returns true if there may be more. */
  expire(): boolean {
    return this.#sql.expire.run([Date.now()]).changes === BATCH_SIZE
  }
}
