import type { Media } from '../model/media.ts'
import type { Field } from './field.ts'
import { createPlayableField } from './shared/playable.ts'

export const video: Field<Media> = createPlayableField('video')
