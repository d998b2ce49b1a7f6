/** A copy of the version in package.json, which runtimes without a file system cannot read. A test keeps them equal. */
export const VERSION = '0.1.0'
