import * as v from 'valibot'
import { parseCount } from '../../text/numbers.ts'
import { dateFromUnixTime } from './table/id-timestamps.ts'
import { flag, number, optionalList, optionalObject, text } from './table/response-schema.ts'
import type { ApiClient, Site, SiteContext, SiteData } from './table/site.ts'

const QUESTION = v.object({
  title: text,
  owner: optionalObject({ display_name: text, link: text }),
  creation_date: number,
  score: number,
  answer_count: number,
  is_answered: flag,
  tags: optionalList(text),
})
const RESPONSE = v.object({ items: optionalList(QUESTION) })

const NAMES: Record<string, string> = {
  'stackoverflow.com': 'Stack Overflow',
  'superuser.com': 'Super User',
  'serverfault.com': 'Server Fault',
  'askubuntu.com': 'Ask Ubuntu',
  'mathoverflow.net': 'MathOverflow',
  'stackapps.com': 'Stack Apps',
  'stackexchange.com': 'Stack Exchange',
}
const API_HOST = 'api.stackexchange.com'
const DAY = 24 * 60 * 60_000

/** For a link to an answer, the preview describes that answer and keeps the question's title. */
function read({ url, markup }: SiteContext): SiteData {
  const siteName = Object.entries(NAMES).find(([domain]) => url.hostname.endsWith(domain))?.[1]
  const id = /^\/questions\/\d+\/[^/]+\/(\d+)/.exec(url.pathname)?.[1] ?? /^#(?:answer-)?(\d+)$/.exec(url.hash)?.[1]
  const answer = id ? markup.first(`#answer-${id}`) : undefined
  if (!answer?.exists) return { fallback: { siteName } }
  const author = answer.first('[itemprop=author]')
  return {
    description: answer.first('[itemprop=text]').text,
    authors: [author.first('[itemprop=name]', 'a').text],
    authorUrl: author.first('a').attribute('href'),
    published: answer.first('time[itemprop=dateCreated]').attribute('datetime'),
    fallback: { siteName },
    facts: { score: parseCount(answer.first('[itemprop=upvoteCount]').text) },
  }
}

async function query({ url }: SiteContext, client: ApiClient): Promise<SiteData | undefined> {
  const id = /^\/(?:questions|q)\/(\d+)/.exec(url.pathname)?.[1]
  const apiUrl = `https://${API_HOST}/2.3/questions/${id}?site=${url.hostname.replace(/^www\./, '')}`
  const [question] = (id && (await client.json(apiUrl, RESPONSE))?.items) || []
  if (!question) return undefined
  return {
    title: question.title,
    authors: [question.owner?.display_name],
    authorUrl: question.owner?.link,
    published: dateFromUnixTime(question.creation_date),
    facts: {
      score: question.score,
      answers: question.answer_count,
      state: question.is_answered ? 'answered' : undefined,
      tags: question.tags?.join(', '),
    },
  }
}

/** The API reports throttling in the body, not in headers. The daily quota resets at midnight UTC. */
function backoffFrom(body: string): number | undefined {
  const seconds = /"backoff":\s*(\d+)|more requests available in (\d+) seconds/.exec(body)?.slice(1).find(Boolean)
  if (/"quota_remaining":\s*0\b/.test(body)) return DAY - (Date.now() % DAY)
  return seconds ? Number(seconds) * 1000 : /"error_name":\s*"throttle_violation"/.test(body) ? 10 * 60_000 : undefined
}

export const stackExchange: Site = {
  name: 'Stack Exchange',
  domains: Object.keys(NAMES),
  hasSubdomains: true,
  hasOtherNames: true,
  read,
  api: {
    query,
    backoffFrom,
    minInterval: 40,
    token: { name: 'stackexchange', host: API_HOST, parameter: 'key' },
  },
}
