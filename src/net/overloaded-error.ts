import { DescryError } from '../model/errors.ts'

/** Work was shed because it waited too long for memory or a thread. It says nothing about the site, so it is never cached. */
export class OverloadedError extends DescryError {
  declare readonly retryAfter: number

  constructor() {
    super('timeout', 'The service is busy with other large pages or files. Try again shortly.', { retryAfter: 1000 })
  }
}
