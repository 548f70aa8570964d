import { refuse } from '../../compiler/errors.js';
import { type ScalarType, SIZE } from '../../compiler/types/scalar.js';
import type { OpenFile } from '../files/file.js';
import { onFile } from '../files/file.js';
import { newBuffer } from '../memory/allocate.js';
import { Block } from '../memory/block.js';
import { type Elements, Memory, TYPED_ARRAYS } from '../memory/memory.js';
import { type Backing, FileBacking } from './backing.js';
import { Overlay } from './overlay.js';
import { expirePages, PagedView } from './paged.js';

/** A file as memory. Its addresses are positions in the file. */
export class DiskMemory extends Memory implements Backing {
  override readonly onDisk = true;
  readonly paged: PagedView;
  /** The newest snapshot, through which the older ones read, and how many are in use. */
  private newest: Overlay | undefined;
  private snapshots = 0;

  /** `path` is set where another process that opens it sees the same bytes. */
  constructor(
    private readonly backing: Backing,
    private readonly length: number,
    readonly path?: string,
  ) {
    super(new ArrayBuffer(0));
    this.paged = new PagedView(this, length);
    this.data = this.paged as unknown as DataView;
  }

  override get size(): number {
    return this.length;
  }

  /** A copy, unlike that of other memory. */
  override bytes(address: number, length: number): Uint8Array<ArrayBuffer> {
    const copy = new Uint8Array(newBuffer(length));
    this.read(copy, address);
    return copy;
  }

  /** A copy, as `bytes` is. */
  override slice(type: ScalarType, address: number, length: number): Elements {
    return new TYPED_ARRAYS[type](this.bytes(address, length * SIZE[type]).buffer);
  }

  override read(into: Uint8Array, address: number): void {
    this.backing.read(into, address);
  }

  override write(bytes: Uint8Array, address: number): void {
    this.checkWrite(address + bytes.length);
    this.newest?.keep(address, bytes.length);
    expirePages();
    this.backing.write(bytes, address);
  }

  /** The system would take these writes: one fills a shrunk file up with zeros, and one goes to a file without a name. */
  private checkWrite(end: number): void {
    const { path, backing } = this;
    if (!path || !(backing instanceof FileBacking)) return;
    const { file } = backing;
    const { size, nlink } = file.stat();
    if (size < end) file.refuseShrunk(end);
    if (nlink === 0 && onFile('open', path, (system) => system.existsSync(path)))
      refuse(
        'OSError',
        `${JSON.stringify(file.name)} has been replaced since this array was opened, so a write would be lost; open it again`,
      );
  }

  /** Whether opening `path` gives this file. An array keeps its old file when another takes the name. */
  isAtPath(): boolean {
    const { path, backing } = this;
    if (!path || !(backing instanceof FileBacking)) return false;
    const [own, named] = [
      backing.file.stat(),
      onFile('open', path, (system) => system.statSync(path, { throwIfNoEntry: false })),
    ];
    return own.ino === named?.ino && own.dev === named.dev;
  }

  /** Waits until the disk has all that was written. */
  flush(): void {
    if (this.backing instanceof FileBacking) this.backing.file.sync();
  }

  /** The bytes of `live` as they are now, whatever is written later. It costs a copy of what is overwritten. */
  snapshot(live: Block): Block {
    const overlay = new Overlay(this.backing, this.length);
    if (this.newest) this.newest.base = overlay;
    this.newest = overlay;
    this.snapshots++;
    const block = new Block(new DiskMemory(overlay, this.length), live.address, live.bytes, (freed) => {
      if (forgotten.unregister(freed)) this.dropSnapshot(live);
    });
    forgotten.register(block, [this, live.retain()], block);
    return block;
  }

  dropSnapshot(live: Block): void {
    if (--this.snapshots === 0) {
      this.newest?.close();
      this.newest = undefined;
    }
    live.release();
  }
}

const forgotten = new FinalizationRegistry(([memory, live]: [DiskMemory, Block]) => memory.dropSnapshot(live));

/** `bytes` of an open file from `offset` on. The file is closed with the block. A private one is never written. */
export function mapFile(
  file: OpenFile,
  offset: number,
  bytes: number,
  { path, isPrivate }: { path: string; isPrivate?: boolean },
): Block {
  const backing = new FileBacking(file);
  const copy = isPrivate ? new Overlay(backing, offset + bytes) : undefined;
  return new Block(new DiskMemory(copy ?? backing, offset + bytes, copy ? undefined : path), offset, bytes, () => {
    copy?.close();
    backing.close();
  });
}

/** Memory in a temporary file. */
export function allocateOnDisk(bytes: number): Block {
  const backing = FileBacking.temporary(bytes);
  return new Block(new DiskMemory(backing, bytes), 0, bytes, () => backing.close());
}
