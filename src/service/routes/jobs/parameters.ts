import * as v from 'valibot'
import { DAY } from '../../../model/options/cache.ts'
import { ALL_OPTIONS } from '../../../model/options/index.ts'
import { wholeNumber } from '../../../model/options/spec.ts'
import { MAX_URL_LENGTH, webUrl } from '../../../text/links/parse.ts'
import { fromMicrolinkQuery, microlinkQuerySchema } from '../../compat/microlink-query.ts'
import { LINK, parameter, parameters, type Query } from '../../http/parameters.ts'
import { DEFAULT_PRIORITY, JOB_STATES, type JobOrder, LOWEST_PRIORITY } from '../../jobs/job.ts'
import { webhookSigningKey } from '../../jobs/webhook.ts'

/** The job settings that a request applies to each of its links. */
export type JobSubmission = Pick<JobOrder, 'options' | 'priority' | 'webhook' | 'params'> & { delay: number }

const MAX_LINKS = 1000
const MAX_DELAY = 365 * DAY
const MIN_KEY_BYTES = 16

const link = v.pipe(v.string(), v.maxLength(MAX_URL_LENGTH))

const priorityUpTo = (lowest: number) =>
  parameter(
    'number',
    v.optional(wholeNumber(1, lowest), DEFAULT_PRIORITY),
    `1 is the highest; ${DEFAULT_PRIORITY} by default`,
    `a whole number from 1 to ${lowest}`,
  )

const DELAY = parameter(
  'number',
  v.optional(wholeNumber(0, MAX_DELAY), 0),
  'Milliseconds before the job may begin',
  'a whole number of milliseconds, up to a year',
)

const webhook = v.strictObject({
  url: v.pipe(
    v.string(),
    v.check((url) => webUrl(url) !== undefined),
  ),
  secret: v.pipe(
    v.string(),
    v.maxLength(256),
    v.check((secret) => webhookSigningKey(secret).length >= MIN_KEY_BYTES),
  ),
})

export const NEW_JOBS = parameters({
  url: parameter('string', v.optional(link), 'The link', `a link of up to ${MAX_URL_LENGTH} characters`),
  urls: parameter(
    'list',
    v.optional(v.pipe(v.array(link), v.minLength(1), v.maxLength(MAX_LINKS))),
    'Several links instead of url; each gets its own job',
    `a list of 1 to ${MAX_LINKS} links`,
  ),
  priority: priorityUpTo(LOWEST_PRIORITY),
  delay: DELAY,
  webhook: parameter(
    'json',
    v.optional(webhook),
    '{ url, secret }: where to post the outcome, and what to sign it with',
    `{ "url": an http(s) URL, "secret": ${MIN_KEY_BYTES} to 256 characters }`,
  ),
})

export const JOB_LIST = parameters(
  {
    state: parameter(
      'string',
      v.optional(v.picklist(JOB_STATES)),
      'Only the jobs in this state',
      JOB_STATES.join(', '),
    ),
    limit: parameter(
      'number',
      v.optional(wholeNumber(1, 1000), 100),
      'The most jobs to return; 100 by default',
      'from 1 to 1000',
    ),
    offset: parameter('number', v.optional(wholeNumber(0, 2 ** 31), 0), 'The number of jobs to skip', 'a whole number'),
  },
  'refuse',
)

export const QUEUE_QUERY = parameters({ url: LINK, priority: priorityUpTo(Number.MAX_SAFE_INTEGER), delay: DELAY })

const MICROLINK_PARAMETERS = (microlinkQuerySchema as { properties: object }).properties

function ownerOfParameter(name: string): 'microlink' | 'descry' | 'caller' {
  const [first = ''] = name.split('.', 1)
  if (Object.hasOwn(MICROLINK_PARAMETERS, first)) return 'microlink'
  return Object.hasOwn(ALL_OPTIONS, first) || ['priority', 'delay', 'api_key'].includes(name) ? 'descry' : 'caller'
}

/** Microlink's queue accepts any parameter. Known ones become options, and the rest are stored as `params`. */
export function fromQueueQuery(query: Query, mayRender: boolean): JobSubmission & { url: string } {
  const ownedBy = (owner: ReturnType<typeof ownerOfParameter>): Query =>
    Object.fromEntries(Object.entries(query).filter(([name]) => ownerOfParameter(name) === owner))
  const own: Query = { ...ownedBy('descry'), ...(query.url && { url: query.url }) }
  // Clients send these parameters even when they have no value. In BullMQ, 0 means "no priority".
  for (const name of ['priority', 'delay']) if (own[name] === '' || own[name] === '0') delete own[name]
  const { url, priority, delay, options } = QUEUE_QUERY.fromQuery(own)
  const params = ownedBy('caller')
  return {
    url,
    delay,
    priority: Math.min(priority, LOWEST_PRIORITY),
    options: { ...fromMicrolinkQuery(ownedBy('microlink'), mayRender).options, ...options },
    params: Object.keys(params).length > 0 ? params : undefined,
  }
}
