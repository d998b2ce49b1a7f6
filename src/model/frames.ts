/** What a frame may need beyond running and opening links in a new tab, and the `sandbox` and `allow` for each. */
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

/** No frame can steer the page around it. One whose needs are not known is taken for a player. */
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

/** The needs that the markup of a frame grants. Whatever else it grants is passed over. */
export function parseFramePermissions(html: string): FramePermission[] | undefined {
  const [, sandbox, allow = ''] = / sandbox="([^"]*)"(?: allow="([^"]*)")?/.exec(html) ?? []
  const isGranted = (permission: FramePermission): boolean =>
    Boolean(sandbox?.includes(FRAME_PERMISSIONS[permission].sandbox)) &&
    allow.includes(FRAME_PERMISSIONS[permission].allow)
  return sandbox ? (Object.keys(FRAME_PERMISSIONS) as FramePermission[]).filter(isGranted) : undefined
}
