import { anyObject, arrayOf, dateTime, enumOf, integer, objectOf, string } from '../../http/openapi/json-schema.ts'
import { LINK_ERROR, PREVIEW } from '../../http/schemas.ts'
import { JOB_STATES } from '../../jobs/job.ts'

// These are the JSON Schemas of the job routes' responses.

export const JOB_ID = objectOf({ id: [string, 'The id of the job'] }, ['id'])

export const JOB_IDS = {
  description: 'The jobs were stored',
  ...objectOf({
    id: [string, 'The id of the job, if you sent `url`'],
    ids: [arrayOf(string), 'The ids of the jobs in the order of the links, if you sent `urls`'],
  }),
}

const delivery = objectOf({
  state: [enumOf(['pending', 'delivered', 'failed']), 'How far the delivery has got'],
  attempts: [integer, 'The number of calls so far'],
  error: [LINK_ERROR, 'The error of the last call'],
})

export const JOB = objectOf(
  {
    id: [string, 'The id of the job'],
    state: [enumOf(JOB_STATES), 'How far the job has got. `done` and `failed` are final'],
    url: [string, 'The link'],
    priority: [integer, 'The priority, of which 1 is the highest'],
    params: [anyObject, 'Your own parameters to `/compat/queue`'],
    attempts: [integer, 'The number of attempts so far'],
    createdAt: [dateTime, 'When the job was stored'],
    dueAt: [dateTime, 'When a delayed job may start'],
    finishedAt: [dateTime, 'When the job succeeded or failed for good'],
    result: [PREVIEW, 'The preview, once the job is done'],
    error: [LINK_ERROR, 'The error, once the job has failed'],
    lastError: [LINK_ERROR, 'The last error, while the job is still being retried'],
    webhook: [delivery, "The delivery of the outcome to the job's webhook"],
  },
  ['id', 'state', 'url', 'priority', 'attempts', 'createdAt'],
)

export const JOBS = objectOf({ jobs: [arrayOf(JOB), 'The jobs'] }, ['jobs'])
