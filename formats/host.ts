/** The library touches no file itself. The program that calls it supplies these. */
export interface Host {
  /** Lets a program be named by its file. It should throw an `InputError` for a file that it cannot read. */
  readonly readFile?: (path: string) => string;
  /** Lets a trace be streamed: some of a file's bytes from `offset` on, and none at its end. */
  readonly readPiece?: (path: string, offset: number) => Uint8Array;
  /** A result names a long trace by what this gives, so that it can be saved anywhere. */
  readonly absolutePath?: (path: string) => string;
  /** A network whose estimated footprint is larger is refused. 8 GiB by default. */
  readonly memoryBytes?: number;
  /** Is told how a graph's file was read where that is not plain, and of firmware that was written for a graph. */
  readonly onNote?: (note: string) => void;
}

export const DEFAULT_MEMORY_BYTES = 2 ** 33;
