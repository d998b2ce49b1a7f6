import * as v from 'valibot'
import { flag, number, optionalList, optionalObject, text } from '../table/response-schema.ts'
import type { ApiClient, ApiResponse, SiteContext, SiteData } from '../table/site.ts'

const ACCOUNT = optionalObject({ login: text, html_url: text })

const REPOSITORY = v.object({
  full_name: text,
  private: flag,
  description: text,
  stargazers_count: number,
  forks_count: number,
  language: text,
  license: optionalObject({ spdx_id: text }),
})

const ISSUE = v.object({
  title: text,
  body: text,
  user: ACCOUNT,
  created_at: text,
  state: text,
  comments: number,
  labels: optionalList(v.object({ name: text })),
  pull_request: optionalObject({ merged_at: text }),
  merged: flag,
  draft: flag,
  additions: number,
  deletions: number,
  changed_files: number,
})

const COMMIT = v.object({
  commit: v.object({ message: v.string(), author: v.object({ name: text, date: text }) }),
  author: ACCOUNT,
  stats: optionalObject({ additions: number, deletions: number }),
  files: optionalList(v.unknown()),
})

const RELEASE = v.object({
  name: text,
  tag_name: text,
  body: text,
  author: ACCOUNT,
  published_at: text,
  prerelease: flag,
})

/** A folder's response is a list, which has no size. */
const FILE = v.fallback(v.object({ size: number }), { size: undefined })

export const API_HOST = 'api.github.com'

const authorOf = (account: v.InferOutput<typeof ACCOUNT>): SiteData => ({
  authors: [account?.login],
  authorUrl: account?.html_url,
})

function fromRepository(repository: v.InferOutput<typeof REPOSITORY>): SiteData {
  const license = repository.license?.spdx_id
  return {
    title: repository.full_name,
    description: repository.description,
    facts: {
      stars: repository.stargazers_count,
      language: repository.language,
      forks: repository.forks_count,
      license: license === 'NOASSERTION' ? undefined : license,
    },
  }
}

function fromIssue(issue: v.InferOutput<typeof ISSUE>): SiteData {
  const isMerged = issue.merged || issue.pull_request?.merged_at
  return {
    title: issue.title,
    ...authorOf(issue.user),
    published: issue.created_at,
    fallback: { description: issue.body },
    facts: {
      state: isMerged ? 'merged' : issue.draft && issue.state === 'open' ? 'draft' : issue.state,
      comments: issue.comments,
      additions: issue.additions,
      deletions: issue.deletions,
      files: issue.changed_files,
      tags: issue.labels?.map(({ name }) => name).join(', '),
    },
  }
}

function fromCommit({ commit, author, stats, files }: v.InferOutput<typeof COMMIT>): SiteData {
  const [title, ...body] = commit.message.split('\n')
  return {
    title,
    authors: [commit.author.name],
    authorUrl: author?.html_url,
    published: commit.author.date,
    fallback: { description: body.join(' ') },
    facts: { additions: stats?.additions, deletions: stats?.deletions, files: files?.length },
  }
}

const fromRelease = (release: v.InferOutput<typeof RELEASE>): SiteData => ({
  title: release.name || release.tag_name,
  ...authorOf(release.author),
  published: release.published_at,
  fallback: { description: release.body },
  facts: { state: release.prerelease ? 'pre-release' : undefined },
})

interface Endpoint {
  /** The API path below the repository's URL. */
  path(values: SiteContext['values']): string
  /** Validates the response and converts it. */
  schema: v.GenericSchema<unknown, SiteData>
}

const issueAt = (folder: string): Endpoint => ({
  path: ({ id3 }) => `${folder}/${id3}`,
  schema: v.pipe(ISSUE, v.transform(fromIssue)),
})

const ENDPOINTS: Record<string, Endpoint> = {
  'github-issue': issueAt('issues'),
  'github-pull': issueAt('pulls'),
  'github-commit': { path: ({ id3 }) => `commits/${id3}`, schema: v.pipe(COMMIT, v.transform(fromCommit)) },
  'github-release': { path: ({ tag }) => `releases/tags/${tag}`, schema: v.pipe(RELEASE, v.transform(fromRelease)) },
  'github-file': {
    path: ({ path, ref }) => `contents/${path}?ref=${ref}`,
    schema: v.pipe(
      FILE,
      v.transform((facts) => ({ facts })),
    ),
  },
}

export async function query({ key = '', values }: SiteContext, client: ApiClient): Promise<SiteData | undefined> {
  const endpoint = ENDPOINTS[key]
  if (!endpoint && key !== 'github-repo') return undefined
  const repositoryUrl = (name: string): string => `https://${API_HOST}/repos/${name}`
  let name = `${values.id1}/${values.id2}`
  // A token can reach private repositories, which must not leak into a preview. Only the repository's own response says
  // whether it is public, so that is fetched first.
  if (!endpoint || client.hasToken) {
    const repository = await client.json(repositoryUrl(name), REPOSITORY)
    if (!repository || (client.hasToken ? repository.private !== false : repository.private)) return undefined
    if (!endpoint) return fromRepository(repository)
    name = repository.full_name ?? name
  }
  // With a token, redirects are not followed, because an issue may have moved to a private repository.
  return client.json(`${repositoryUrl(name)}/${endpoint.path(values)}`, endpoint.schema, { isFinal: client.hasToken })
}

/** A secondary rate limit comes as a 403 with quota left. Unless it names a time, GitHub asks for a minute's pause. */
export function backoffFrom(body: string, { status, headers }: ApiResponse): number | undefined {
  const isSecondaryLimit = status === 403 && /secondary.rate.limit|abuse detection/i.test(body)
  return isSecondaryLimit && !headers.get('retry-after') ? 60_000 : undefined
}
