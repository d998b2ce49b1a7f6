import { decodePercents } from '../../../text/clean.ts'
import { parseCount } from '../../../text/numbers.ts'
import type { PageElement } from '../reader/page-element.ts'
import type { SiteContext, SiteData } from '../table/site.ts'

const DESCRIPTION_SUFFIX = /\s*Contribute to \S+ development by creating an account on GitHub\.$/
const STATE = /\b(?:open|closed|merged|draft)\b/i

const authorOf = (login: string | undefined): SiteData =>
  login ? { authors: [login], authorUrl: `https://github.com/${login}` } : {}

/** Returns `og:description` without its ending, which is the repository's name or "Contribute to …". */
function descriptionOf({ tag, values }: SiteContext): string {
  const text = tag('og:description').replace(DESCRIPTION_SUFFIX, '')
  const end = text.toLowerCase().lastIndexOf(` - ${values.id1?.toLowerCase()}/`)
  return end > 0 ? text.slice(0, end) : text
}

/** Prefers the element's title or label, which has the exact number, to its text, which may be "32k". */
function readCounter(markup: PageElement, id: string, link: string): number | undefined {
  const element = markup.first(id, `.social-count[href$=${link}]`)
  return parseCount(element.attribute('title') || element.attribute('aria-label') || element.text)
}

function readRepository(context: SiteContext): SiteData {
  const { markup, tag, values } = context
  const language = markup.first('[data-ga-click*=language stats] span', '.repository-lang-stats .lang').text
  return {
    // If `og:title` includes the description, it has the whole of it, and the entry's field rule reads it there.
    description: tag('og:title').includes(': ') ? undefined : descriptionOf(context),
    authorUrl: authorOf(values.id1).authorUrl,
    facts: {
      stars: readCounter(markup, '#repo-stars-counter-star', '/stargazers'),
      language,
      forks: readCounter(markup, '#repo-network-counter', '/members'),
    },
  }
}

/**
 * Reads an issue, a pull request or a discussion. If the link names a comment, the author and date are the comment's.
 */
function readThread({ markup, tag, url }: SiteContext): SiteData {
  const [, written, type] = /^(.+) · (Issue|Pull Request|Discussion) #\d+|^/.exec(tag('og:title') || tag('title')) ?? []
  const [, pullTitle, opener] = (type === 'Pull Request' && /^(.+) by (\S+)$/.exec(written ?? '')) || []
  const comment = /^#[a-z_-]+\d+$/.test(url.hash) ? markup.first(url.hash) : undefined
  const post = comment?.exists
    ? comment
    : markup.first('[data-testid=issue-body]', '.timeline-comment', '.gh-header-meta')
  const login = post.first('.author', '[data-testid=issue-body-header-author]').text
  const header = markup.first('[data-testid=header-state]', '.gh-header-meta .State', '.State')
  return {
    title: pullTitle ?? written,
    ...authorOf(comment?.exists ? login : tag('og:author:username') || opener || login),
    published: post.first('[datetime]').attribute('datetime'),
    facts: {
      state: STATE.exec(header.text)?.[0].toLowerCase(),
      comments: parseCount(/(\d[\d,]*) comments?/.exec(markup.first('.gh-header-meta').text)?.[1]),
    },
  }
}

function readCommit({ markup, tag }: SiteContext): SiteData {
  const credit = markup.first('.commit-meta', '[data-testid=commit-header]', 'main')
  return {
    title: /^(.+) · [\w.-]+\/[\w.-]+@[\da-f]+/.exec(tag('og:title'))?.[1],
    ...authorOf(credit.first('.commit-author', 'a[href*=/commits?author=]').text),
    published: credit.first('[datetime]').attribute('datetime'),
  }
}

function readRelease({ markup, tag }: SiteContext): SiteData {
  const title = /^(.+) · ([\w.-]+\/[\w.-]+)/.exec(tag('og:title'))
  return { title: title?.[0], published: markup.first('main [datetime]').attribute('datetime') }
}

function readPath(context: SiteContext): SiteData {
  const { id1, id2, ref = '', path: written, from, to } = context.values
  const lines = from ? (to ? `, lines ${from}–${to}` : `, line ${from}`) : ''
  const name = written ? decodePercents(written) + lines : decodePercents(ref)
  return { title: `${name} · ${id1}/${id2}`, description: descriptionOf(context) }
}

function readGist({ markup, values, tag }: SiteContext): SiteData {
  const owner = values.owner ?? /gist\.github\.com\/([\w-]+)\//.exec(tag('og:url'))?.[1]
  return {
    ...authorOf(owner || markup.first('.author a').text),
    fallback: { published: markup.first('.gisthead [datetime]').attribute('datetime') },
  }
}

const READERS: Record<string, (context: SiteContext) => SiteData> = {
  'github-repo': readRepository,
  'github-issue': readThread,
  'github-pull': readThread,
  'github-discussion': readThread,
  'github-commit': readCommit,
  'github-release': readRelease,
  'github-file': readPath,
  'github-folder': readPath,
  gist: readGist,
}

export const read = (context: SiteContext): SiteData | undefined => READERS[context.key ?? '']?.(context)
