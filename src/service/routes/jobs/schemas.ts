import { PREVIEW } from '../../http/schemas.ts'

// These are the JSON Schemas of the job routes' responses.

const string = { type: 'string' }
const integer = { type: 'integer' }
const dateTime = { type: 'string', format: 'date-time' }
const failure = {
  type: 'object',
  properties: { code: string, message: string, status: integer },
  required: ['code', 'message'],
}

export const JOB_ID = { type: 'object', properties: { id: string }, required: ['id'] }

export const JOB_IDS = {
  description: 'The jobs were stored. The response has id for url, or ids for urls',
  type: 'object',
  properties: { id: string, ids: { type: 'array', items: string } },
}

export const JOB = {
  type: 'object',
  properties: {
    id: string,
    state: { type: 'string', enum: ['waiting', 'delayed', 'active', 'done', 'failed'] },
    url: string,
    priority: integer,
    params: { type: 'object', description: "The caller's own parameters to /compat/queue" },
    attempts: integer,
    createdAt: dateTime,
    dueAt: { ...dateTime, description: 'Present while the job is delayed' },
    finishedAt: dateTime,
    result: PREVIEW,
    error: { ...failure, description: 'Present once the job has failed' },
    lastError: { ...failure, description: 'The last error, while the job is still being retried' },
    webhook: {
      type: 'object',
      properties: {
        state: { type: 'string', enum: ['pending', 'delivered', 'failed'] },
        attempts: integer,
        error: failure,
      },
    },
  },
  required: ['id', 'state', 'url', 'priority', 'attempts', 'createdAt'],
}

export const JOBS = { type: 'object', properties: { jobs: { type: 'array', items: JOB } }, required: ['jobs'] }
