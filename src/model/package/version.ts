/** A test keeps this equal to package.json's, which runtimes without a file system cannot read. */
export const VERSION = '0.1.0'
