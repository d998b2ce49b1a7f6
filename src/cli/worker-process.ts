// The entry point of each child process of `descry worker`.
import { openQueue, startQueueWorker } from '../service/jobs/open.ts'
import { keepHeapSmall } from '../service/process/heap.ts'
import { openService } from '../service/service.ts'
import { reportError } from './output/report.ts'
import { exitNow, nextReasonToStop } from './signals.ts'
import { workerSettings } from './worker.ts'

async function work(): Promise<number> {
  keepHeapSmall()
  const stopped = nextReasonToStop()
  const service = await openService(workerSettings(process.argv.slice(2)).given)
  try {
    await startQueueWorker(await openQueue(service), service)
    service.log.info('A worker is ready')
    await stopped
    service.log.info('A worker is finishing its jobs')
  } finally {
    await service.close()
  }
  return 0
}

// Exit explicitly, because a pending command to an unreachable Redis would keep the process alive.
exitNow(await work().catch(reportError))
