// The thread of `descry backup`. SQLite's calls block, so on the main thread no signal could interrupt the copy.
import { parentPort, workerData } from 'node:worker_threads'
import { copyDatabase } from '../cache/stores/sqlite-backup.ts'
import { messageOf } from '../model/errors.ts'

export interface BackupTask {
  source: string
  target: string
}

export type BackupReport = { hasCache: boolean } | { error: { code?: string; message: string } }

const { source, target } = workerData as BackupTask
const report: BackupReport = await copyDatabase(source, target).catch((error: unknown) => ({
  // An error would lose its `code` on the way to the main thread.
  error: { code: Object(error).code, message: messageOf(error) },
}))
parentPort?.postMessage(report)
