// This program runs in a worker thread. It takes one job at a time, and posts `null` when the job is done.
import { parentPort } from 'node:worker_threads'
import type { SelectorTask } from '../../../model/selector-task.ts'
import { runSelectors } from '../dom/select.ts'

parentPort?.on('message', async (job: SelectorTask) => {
  await runSelectors(job, (report) => parentPort?.postMessage(report))
  parentPort?.postMessage(null)
})
