import { randomUUID } from 'node:crypto'
import * as fs from 'node:fs'
import { join } from 'node:path'
import { LinkSet } from '../link-set.ts'
import { UniqueNames } from './file-names.ts'
import { findSavedLink } from './note.ts'

const TEMPORARY_FILE = /^\.descry-[\da-f-]{36}\.tmp$/
/** This holds the front matter of a note up to a link of the greatest length. */
const HEAD_BYTES = 64 * 1024

const hasErrno = (error: unknown, code: string): boolean => Object(error).code === code

/** A folder of notes, which may also hold the user's own files. */
export class NotesFolder {
  /** The links that have a note. The notes themselves are the record, so the user may edit, rename or delete them. */
  readonly savedLinks = new LinkSet()
  readonly #path: string
  readonly #names = new UniqueNames()
  readonly #head = Buffer.allocUnsafe(HEAD_BYTES)

  constructor(path: string) {
    this.#path = path
    fs.mkdirSync(path, { recursive: true })
    fs.accessSync(path, fs.constants.W_OK)
    for (const name of fs.readdirSync(path)) {
      if (TEMPORARY_FILE.test(name)) fs.rmSync(join(path, name), { force: true })
      else this.#names.reserve(name)
    }
    this.#scan(path)
  }

  addNote(name: string, text: string): void {
    while (!this.addFile(this.#names.next(name), text));
  }

  /**
   * Creates a file, or returns `false` if the name is taken. The file gets its name only once it is complete, so a
   * killed run leaves no half note. Unlike a rename, a hard link never replaces a file.
   */
  addFile(name: string, content: string | Uint8Array): boolean {
    const [temporary, target] = [this.#temporaryPath(), join(this.#path, name)]
    try {
      fs.mkdirSync(join(target, '..'), { recursive: true })
      fs.writeFileSync(temporary, content)
      return linkOrCopy(temporary, target)
    } finally {
      fs.rmSync(temporary, { force: true })
    }
  }

  /** Replaces one of Descry's own files atomically. */
  replaceFile(name: string, content: string): void {
    const temporary = this.#temporaryPath()
    fs.writeFileSync(temporary, content)
    fs.renameSync(temporary, join(this.#path, name))
  }

  #temporaryPath(): string {
    return join(this.#path, `.descry-${randomUUID()}.tmp`)
  }

  /** Hidden folders are skipped, because Obsidian moves deleted notes to `.trash`. */
  #scan(folder: string): void {
    for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
      const path = join(folder, entry.name)
      try {
        if (entry.isDirectory() && !entry.name.startsWith('.')) this.#scan(path)
        else if (entry.isFile() && /\.md$/i.test(entry.name)) this.#readNote(path)
      } catch (error) {
        // The folder may hold files of other users, such as `lost+found`.
        if (!hasErrno(error, 'EACCES')) throw error
      }
    }
  }

  #readNote(path: string): void {
    const file = fs.openSync(path, 'r')
    try {
      const link = findSavedLink(this.#head.toString('utf8', 0, fs.readSync(file, this.#head)))
      if (link) this.savedLinks.add(link)
    } finally {
      fs.closeSync(file)
    }
  }
}

function linkOrCopy(source: string, target: string): boolean {
  try {
    try {
      fs.linkSync(source, target)
    } catch {
      // FAT and some network drives have no hard links.
      fs.copyFileSync(source, target, fs.constants.COPYFILE_EXCL)
    }
    return true
  } catch (error) {
    if (hasErrno(error, 'EEXIST')) return false
    throw error
  }
}
