/**
 * The optional permissions of an iframe, with the `sandbox` and `allow` tokens that grant each one. Every iframe may
 * run scripts and open links in a new tab.
 */
export const FRAME_PERMISSIONS = {
  media: { sandbox: 'allow-presentation', allow: 'autoplay; encrypted-media; fullscreen; picture-in-picture' },
  fullscreen: { sandbox: '', allow: 'fullscreen' },
  clipboard: { sandbox: '', allow: 'clipboard-write' },
  forms: { sandbox: 'allow-forms', allow: '' },
  storage: { sandbox: 'allow-storage-access-by-user-activation', allow: '' },
  downloads: { sandbox: 'allow-downloads', allow: '' },
  dialogs: { sandbox: 'allow-modals', allow: '' },
} as const

export type FramePermission = keyof typeof FRAME_PERMISSIONS

const BASE_SANDBOX = 'allow-scripts allow-same-origin allow-popups allow-popups-to-escape-sandbox'

/**
 * Returns an iframe's `sandbox` and `allow` attributes, which never let it navigate the parent page. If the permissions
 * are unknown, the iframe is treated as a media player.
 */
export function frameAttributes(permissions: readonly FramePermission[] = ['media']): {
  sandbox: string
  allow: string
} {
  const rules = permissions.map((permission) => FRAME_PERMISSIONS[permission])
  return {
    sandbox: [BASE_SANDBOX, ...rules.flatMap(({ sandbox }) => sandbox || [])].join(' '),
    allow: [...new Set(rules.flatMap(({ allow }) => (allow ? allow.split('; ') : [])))].join('; '),
  }
}

/** Returns the known permissions that an iframe's markup grants. Any other tokens are ignored. */
export function parseFramePermissions(html: string): FramePermission[] | undefined {
  const [, sandbox, allow = ''] = / sandbox="([^"]*)"(?: allow="([^"]*)")?/.exec(html) ?? []
  const isGranted = (permission: FramePermission): boolean =>
    Boolean(sandbox?.includes(FRAME_PERMISSIONS[permission].sandbox)) &&
    allow.includes(FRAME_PERMISSIONS[permission].allow)
  return sandbox ? (Object.keys(FRAME_PERMISSIONS) as FramePermission[]).filter(isGranted) : undefined
}
