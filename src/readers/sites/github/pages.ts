import { decodePercents } from '../../../text/clean.ts'
import { parseCount } from '../../../text/numbers.ts'
import type { PageElement } from '../reader/page-element.ts'
import type { SiteContext, SiteData } from '../table/site.ts'

const INVITATION = /\s*Contribute to \S+ development by creating an account on GitHub\.$/
const STATE = /\b(?:open|closed|merged|draft)\b/i

const by = (login: string | undefined): SiteData =>
  login ? { authors: [login], authorUrl: `https://github.com/${login}` } : {}

/** The tag ends with the repository's name, or with an invitation. */
function descriptionOf({ tag, values }: SiteContext): string {
  const text = tag('og:description').replace(INVITATION, '')
  const end = text.toLowerCase().lastIndexOf(` - ${values.id1?.toLowerCase()}/`)
  return end > 0 ? text.slice(0, end) : text
}

/** The label has the exact number, where the text has "32k". */
function counter(markup: PageElement, id: string, link: string): number | undefined {
  const element = markup.first(id, `.social-count[href$=${link}]`)
  return parseCount(element.attribute('title') || element.attribute('aria-label') || element.text)
}

function repository(visit: SiteContext): SiteData {
  const { markup, tag, values } = visit
  const language = markup.first('[data-ga-click*=language stats] span', '.repository-lang-stats .lang').text
  return {
    // A longer one is whole in the title, which the entry's rule reads.
    description: tag('og:title').includes(': ') ? undefined : descriptionOf(visit),
    authorUrl: by(values.id1).authorUrl,
    facts: {
      stars: counter(markup, '#repo-stars-counter-star', '/stargazers'),
      language,
      forks: counter(markup, '#repo-network-counter', '/members'),
    },
  }
}

/** An issue, a pull request or a discussion, or the comment on it that the link points at. */
function thread({ markup, tag, url }: SiteContext): SiteData {
  const [, written, number] =
    /^(.+) · (Issue|Pull Request|Discussion) #\d+|^/.exec(tag('og:title') || tag('title')) ?? []
  const [, ofPull, opener] = (number === 'Pull Request' && /^(.+) by (\S+)$/.exec(written ?? '')) || []
  const comment = /^#[a-z_-]+\d+$/.test(url.hash) ? markup.first(url.hash) : undefined
  const post = comment?.exists
    ? comment
    : markup.first('[data-testid=issue-body]', '.timeline-comment', '.gh-header-meta')
  const login = post.first('.author', '[data-testid=issue-body-header-author]').text
  const header = markup.first('[data-testid=header-state]', '.gh-header-meta .State', '.State')
  return {
    title: ofPull ?? written,
    ...by(comment?.exists ? login : tag('og:author:username') || opener || login),
    published: post.first('[datetime]').attribute('datetime'),
    facts: {
      state: STATE.exec(header.text)?.[0].toLowerCase(),
      comments: parseCount(/(\d[\d,]*) comments?/.exec(markup.first('.gh-header-meta').text)?.[1]),
    },
  }
}

function commit({ markup, tag }: SiteContext): SiteData {
  const credit = markup.first('.commit-meta', '[data-testid=commit-header]', 'main')
  return {
    title: /^(.+) · [\w.-]+\/[\w.-]+@[\da-f]+/.exec(tag('og:title'))?.[1],
    ...by(credit.first('.commit-author', 'a[href*=/commits?author=]').text),
    published: credit.first('[datetime]').attribute('datetime'),
  }
}

function release({ markup, tag }: SiteContext): SiteData {
  const title = /^(.+) · ([\w.-]+\/[\w.-]+)/.exec(tag('og:title'))
  return { title: title?.[0], published: markup.first('main [datetime]').attribute('datetime') }
}

function path(visit: SiteContext): SiteData {
  const { id1, id2, ref = '', path: written, from, to } = visit.values
  const lines = from ? (to ? `, lines ${from}–${to}` : `, line ${from}`) : ''
  const name = written ? decodePercents(written) + lines : decodePercents(ref)
  return { title: `${name} · ${id1}/${id2}`, description: descriptionOf(visit) }
}

function gist({ markup, values, tag }: SiteContext): SiteData {
  const owner = values.owner ?? /gist\.github\.com\/([\w-]+)\//.exec(tag('og:url'))?.[1]
  return {
    ...by(owner || markup.first('.author a').text),
    fallback: { published: markup.first('.gisthead [datetime]').attribute('datetime') },
  }
}

const READERS: Record<string, (visit: SiteContext) => SiteData> = {
  'github-repo': repository,
  'github-issue': thread,
  'github-pull': thread,
  'github-discussion': thread,
  'github-commit': commit,
  'github-release': release,
  'github-file': path,
  'github-folder': path,
  gist,
}

export const read = (visit: SiteContext): SiteData | undefined => READERS[visit.key ?? '']?.(visit)
