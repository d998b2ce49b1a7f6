import type { Site } from './table/site.ts'

const DRIVE = 'https://drive.google.com'
/** Files that were shared before 2021 open only if the link keeps its resource key. */
const RESOURCE_KEY = { key: String.raw`[?&]resourcekey=([\w-]+)` }

export const googleDrive: Site = {
  name: 'Google Drive',
  icon: '▲',
  color: '#1FA463',
  domains: ['drive.google.com'],
  neverGuessed: ['authors', 'published'],
  links: {
    'google-drive-file': {
      kind: 'File',
      extractors: [
        String.raw`^/(?:a/[\w.-]+/)?file/(?:u/\d+/)?d/([\w-]+)`,
        String.raw`^/(?:u/\d+/)?open\?(?:[^#]*&)?id=([\w-]+)`,
      ],
      idValidator: String.raw`^[\w-]+$`,
      deepLink: `${DRIVE}/file/d/{id}/view`,
      webLink: `${DRIVE}/file/d/{id}/view`,
      params: RESOURCE_KEY,
      title: 'File on Google Drive',
      player: {
        src: `${DRIVE}/file/d/{id}/preview?resourcekey={key?}`,
        width: 640,
        height: 480,
        needs: ['media', 'storage'],
      },
      samples: { [`${DRIVE}/file/d/1aB-c_D/view?usp=sharing`]: '1aB-c_D', [`${DRIVE}/open?id=1aB-c_D`]: '1aB-c_D' },
    },
    'google-drive-folder': {
      kind: 'Folder',
      extractors: [String.raw`^/drive/(?:u/\d+/)?(?:mobile/)?folders/([\w-]+)`],
      idValidator: String.raw`^[\w-]+$`,
      deepLink: `${DRIVE}/drive/folders/{id}`,
      webLink: `${DRIVE}/drive/folders/{id}`,
      params: RESOURCE_KEY,
      title: 'Folder on Google Drive',
      player: { src: `${DRIVE}/embeddedfolderview?id={id}&resourcekey={key?}#list`, height: 400, needs: ['storage'] },
      samples: { [`${DRIVE}/drive/u/0/folders/1aB-c_D?usp=drive_link`]: '1aB-c_D' },
    },
  },
}
