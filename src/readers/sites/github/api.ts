import type { ApiClient, SiteContext, SiteData } from '../table/site.ts'

interface GitHubAccount {
  login: string
  html_url?: string
}

interface Repository {
  full_name: string
  private: boolean
  description?: string
  stargazers_count: number
  forks_count: number
  language?: string
  license?: { spdx_id?: string }
}

interface Issue {
  title: string
  body?: string
  user?: GitHubAccount
  created_at: string
  state: string
  comments: number
  labels?: { name: string }[]
  pull_request?: { merged_at?: string }
  merged?: boolean
  draft?: boolean
  additions?: number
  deletions?: number
  changed_files?: number
}

interface Commit {
  commit: { message: string; author: { name: string; date: string } }
  author?: GitHubAccount
  stats?: { additions: number; deletions: number }
  files?: unknown[]
}

interface Release {
  name?: string
  tag_name: string
  body?: string
  author?: GitHubAccount
  published_at: string
  prerelease: boolean
}

export const API_HOST = 'api.github.com'

const authorOf = (account: GitHubAccount | undefined): SiteData => ({
  authors: [account?.login],
  authorUrl: account?.html_url,
})

function fromRepository(repository: Repository): SiteData {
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

function fromIssue(issue: Issue): SiteData {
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

function fromCommit({ commit, author, stats, files }: Commit): SiteData {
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

const fromRelease = (release: Release): SiteData => ({
  title: release.name || release.tag_name,
  ...authorOf(release.author),
  published: release.published_at,
  fallback: { description: release.body },
  facts: { state: release.prerelease ? 'pre-release' : undefined },
})

/** For each kind of link, the API path below the repository's URL and the function that reads the response. */
const ENDPOINTS: Record<
  string,
  [path: (values: SiteContext['values']) => string, read: (response: never) => SiteData]
> = {
  'github-issue': [({ id3 }) => `issues/${id3}`, fromIssue],
  'github-pull': [({ id3 }) => `pulls/${id3}`, fromIssue],
  'github-commit': [({ id3 }) => `commits/${id3}`, fromCommit],
  'github-release': [({ tag }) => `releases/tags/${tag}`, fromRelease],
  'github-file': [
    ({ path, ref }) => `contents/${path}?ref=${ref}`,
    ({ size }: { size?: number }) => ({ facts: { size } }),
  ],
}

export async function query({ key = '', values }: SiteContext, client: ApiClient): Promise<SiteData | undefined> {
  const endpoint = ENDPOINTS[key]
  if (!endpoint && key !== 'github-repo') return undefined
  const repositoryUrl = (name: string): string => `https://${API_HOST}/repos/${name}`
  let name = `${values.id1}/${values.id2}`
  // A token can reach private repositories, which must not leak into a preview. Only the repository's own response says
  // whether it is public, so that is fetched first.
  if (!endpoint || client.hasToken) {
    const repository = await client.json<Repository>(repositoryUrl(name))
    if (!repository || (client.hasToken ? repository.private !== false : repository.private)) return undefined
    if (!endpoint) return fromRepository(repository)
    name = repository.full_name
  }
  const [path, read] = endpoint
  // With a token, redirects are not followed, because an issue may have moved to a private repository.
  const response = await client.json<never>(`${repositoryUrl(name)}/${path(values)}`, { isFinal: client.hasToken })
  return response && read(response)
}
