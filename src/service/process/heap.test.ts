import { getHeapSpaceStatistics, setFlagsFromString } from 'node:v8'
import { expect, onTestFinished, test, vi } from 'vitest'
import { keepHeapSmall, limitHeapGrowth } from './heap.ts'

vi.mock('node:v8', () => ({ getHeapSpaceStatistics: vi.fn(), setFlagsFromString: vi.fn() }))

test('pretenuring is turned off, unless the operator has passed a heap flag', () => {
  expect(limitHeapGrowth(50)).toBe(true)
  expect(setFlagsFromString).toHaveBeenCalledWith('--no-allocation-site-pretenuring')
  vi.stubEnv('NODE_OPTIONS', '--max-semi-space-size=64')
  onTestFinished(() => void vi.unstubAllEnvs())
  expect(limitHeapGrowth(50)).toBe(false)
})

test('the semi-space stops growing at 16 MB, and may grow again once V8 has shrunk it', () => {
  vi.useFakeTimers()
  onTestFinished(() => void vi.useRealTimers())
  keepHeapSmall()
  const factors = [8, 16, 1, 16].map((megabytes) => {
    getHeapSpaceStatistics.mockReturnValue([
      { space_name: 'new_space', space_used_size: 0, space_available_size: megabytes * 2 ** 20 },
    ])
    vi.advanceTimersByTime(1000)
    return /growth-factor=(\d)/.exec(setFlagsFromString.mock.lastCall[0])?.[1]
  })
  expect(factors).toEqual([undefined, '1', '2', '1'])
})
