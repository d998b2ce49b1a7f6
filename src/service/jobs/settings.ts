import * as v from 'valibot'
import { DAY, duration, HOUR, MINUTE } from '../../model/options/cache.ts'
import { type OptionTable, wholeNumber } from '../../model/options/spec.ts'

/** Flags and variables of `descry serve` and `descry worker`. They reach the code as `service.settings`. */
export const jobSettings = {
  workJobs: {
    schema: v.optional(v.boolean()),
    about: 'Work jobs in the service itself; on by default, but off with --redis',
    expects: 'true or false',
    text: 'boolean',
    setBy: 'operator',
  },
  jobConcurrency: {
    schema: v.optional(wholeNumber(1, 10_000), 32),
    about: 'Jobs that one process works at once',
    expects: 'a whole number from 1 to 10000',
    text: 'number',
    setBy: 'operator',
  },
  maxJobs: {
    schema: v.optional(wholeNumber(1), 1_000_000),
    about: 'Unfinished jobs, past which the answer is 503',
    expects: 'a whole number, at least 1',
    text: 'number',
    setBy: 'operator',
  },
  jobAttempts: {
    schema: v.optional(wholeNumber(1, 100), 25),
    about: 'Tries at a job, and at its webhook, while the failure may pass',
    expects: 'a whole number from 1 to 100',
    text: 'number',
    setBy: 'operator',
  },
  jobBackoff: {
    schema: v.optional(duration(1, HOUR), 1000),
    about: "Milliseconds before a job's second try; doubles each time, up to an hour",
    expects: 'a time from 1ms to 1h',
    text: 'string',
    setBy: 'operator',
  },
  jobLease: {
    schema: v.optional(duration(500, HOUR), 15_000),
    about: "Milliseconds of a worker's silence after which its jobs go to another",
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
