// The entry point of each child process of `descry serve --processes`.
import { connectToParent } from '../service/process/child.ts'
import { keepHeapSmall } from '../service/process/heap.ts'
import { startService } from '../service/start.ts'
import { reportError } from './output/report.ts'
import { serveSettings } from './serve.ts'
import { exitNow, nextReasonToStop } from './signals.ts'

async function serve(): Promise<number> {
  keepHeapSmall()
  const stopped = nextReasonToStop()
  const parent = connectToParent()
  const { url, isExposed, stop } = await startService(serveSettings(process.argv.slice(2)).values, parent)
  parent.listening({ url, isExposed })
  await stopped
  await stop()
  return 0
}

exitNow(await serve().catch(reportError))
