import type { Media } from '../model/media.ts'
import type { Field } from './field.ts'
import { recording } from './shared/recordings.ts'

export const video: Field<Media> = recording('video')
