import * as v from 'valibot'
import { parseCount } from '../../text/numbers.ts'
import { PageElement } from './reader/page-element.ts'
import { dateFromUnixTime } from './table/id-timestamps.ts'
import { flag, number, optionalList, optionalObject, text } from './table/response-schema.ts'
import type { ApiClient, ApiResponse, Site, SiteContext, SiteData } from './table/site.ts'

/** A question or an answer. */
const POST = v.object({
  question_id: number,
  title: text,
  body: text,
  owner: optionalObject({ display_name: text, link: text }),
  creation_date: number,
  score: number,
  answer_count: number,
  is_answered: flag,
  tags: optionalList(text),
})
const RESPONSE = v.object({ items: optionalList(POST) })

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

const questionIdOf = ({ pathname }: URL): string | undefined => /^\/(?:questions|q)\/(\d+)/.exec(pathname)?.[1]

/** In `/a/ID/N` and `/q/ID/N`, the last number is the user who shared the link. */
const answerIdOf = ({ pathname, hash }: URL): string | undefined =>
  /^\/(?:a|answers|questions\/\d+\/[^/]+)\/(\d+)/.exec(pathname)?.[1] ?? /^#(?:answer-)?(\d+)$/.exec(hash)?.[1]

/** For a link to an answer, the preview describes that answer and keeps the question's title. */
function read({ url, page, markup }: SiteContext): SiteData {
  const siteName = Object.entries(NAMES).find(([domain]) => url.hostname.endsWith(domain))?.[1]
  const id = answerIdOf(url)
  const answer = id ? markup.first(`#answer-${id}`) : undefined
  const isShareLink = !page && /^\/[aq]\/\d/.test(url.pathname)
  const title = isShareLink ? `${id ? 'Answer' : 'Question'} on ${siteName}` : undefined
  if (!answer?.exists) return { fallback: { siteName, title } }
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

/** Returns the text of a post's paragraphs, without its blocks of code. */
function proseOf(html: string): string {
  const body = PageElement.ofPage(new TextEncoder().encode(html))
  return (
    body
      .all('p')
      .map(({ text }) => text)
      .join(' ') || body.text
  )
}

async function query({ url }: SiteContext, client: ApiClient): Promise<SiteData | undefined> {
  const site = url.hostname.replace(/^www\./, '')
  const get = async (kind: string, id: string | number | undefined): Promise<v.InferOutput<typeof POST> | undefined> =>
    id
      ? (await client.json(`https://${API_HOST}/2.3/${kind}/${id}?site=${site}&filter=withbody`, RESPONSE))?.items?.[0]
      : undefined
  // The API's built-in filters leave the question's title out of an answer.
  const answer = await get('answers', answerIdOf(url))
  const question = await get('questions', answer?.question_id ?? questionIdOf(url))
  const post = answer ?? question
  if (!post) return undefined
  return {
    title: (question ?? post).title,
    description: proseOf(post.body ?? ''),
    authors: [post.owner?.display_name],
    authorUrl: post.owner?.link,
    published: dateFromUnixTime(post.creation_date),
    facts: {
      score: post.score,
      answers: question?.answer_count,
      state: question?.is_answered ? 'answered' : undefined,
      tags: question?.tags?.join(', '),
    },
  }
}

/** The API reports throttling in the body, not in headers. The daily quota resets at midnight UTC. */
function backoffFrom(body: string, { status }: ApiResponse): number | undefined {
  // A post may quote the error message, so that counts only in an error response.
  const pattern = status >= 400 ? /more requests available in (\d+) seconds/ : /"backoff":\s*(\d+)/
  const seconds = pattern.exec(body)?.[1]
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
