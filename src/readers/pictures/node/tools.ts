import type { PictureTools } from '../../../model/pictures.ts'

export const pictureTools = (): PictureTools => ({ shrink: async () => undefined, close: async () => {} }) // TODO
