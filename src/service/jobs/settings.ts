import * as v from 'valibot'
import { DAY, duration, HOUR, MINUTE } from '../../model/options/cache.ts'
import { type OptionTable, wholeNumber } from '../../model/options/spec.ts'

/** The job settings of `descry serve` and `descry worker`. The code reads them from `service.settings`. */
export const jobSettings = {
  workJobs: {
    schema: v.optional(v.boolean()),
    about: 'Run jobs in the service process; on by default, but off with --redis',
    expects: 'true or false',
    text: 'boolean',
    setBy: 'operator',
  },
  jobConcurrency: {
    schema: v.optional(wholeNumber(1, 10_000), 32),
    about: 'The most jobs that one process runs at once',
    expects: 'a whole number from 1 to 10000',
    text: 'number',
    setBy: 'operator',
  },
  maxJobs: {
    schema: v.optional(wholeNumber(1), 1_000_000),
    about: 'The most unfinished jobs; further submissions get a 503',
    expects: 'a whole number, at least 1',
    text: 'number',
    setBy: 'operator',
  },
  jobAttempts: {
    schema: v.optional(wholeNumber(1, 100), 25),
    about: 'The most attempts at a job, and at its webhook, after transient failures',
    expects: 'a whole number from 1 to 100',
    text: 'number',
    setBy: 'operator',
  },
  jobBackoff: {
    schema: v.optional(duration(1, HOUR), 1000),
    about: "The wait before a job's first retry; doubles each time, up to an hour",
    expects: 'a time from 1ms to 1h',
    text: 'string',
    setBy: 'operator',
  },
  jobLease: {
    schema: v.optional(duration(500, HOUR), 15_000),
    about: "The time before an unresponsive worker's jobs go to another worker",
    expects: 'a time from 500ms to 1h',
    text: 'string',
    setBy: 'operator',
  },
  jobTtl: {
    schema: v.optional(duration(MINUTE, 365 * DAY), 7 * DAY),
    about: 'How long a finished job is kept, such as 12h or 7d',
    expects: 'a time from 1m to 365d',
    text: 'string',
    setBy: 'operator',
  },
} satisfies OptionTable
