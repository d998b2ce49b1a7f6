// One process of `descry worker`.
import { openQueue, workQueue } from '../service/jobs/open.ts'
import { keepHeapSmall } from '../service/process/heap.ts'
import { openService } from '../service/service.ts'
import { reportError } from './output/report.ts'
import { nextSignal, workerSettings } from './worker.ts'

async function work(): Promise<number> {
  keepHeapSmall()
  // With its supervisor gone, nothing could stop it later.
  const orphaned = new Promise((resolve) => (process.connected ? process.once('disconnect', resolve) : resolve(true)))
  const stopped = Promise.race([nextSignal(), orphaned])
  const service = await openService(workerSettings(process.argv.slice(2)).given)
  try {
    await workQueue(await openQueue(service), service)
    service.log.info('A worker is ready')
    await stopped
    service.log.info('A worker is finishing its jobs')
  } finally {
    await service.close()
  }
  return 0
}

// A command that waits for a Redis which is away would keep the process alive.
process.exit(await work().catch(reportError))
