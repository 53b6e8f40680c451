import { stationOf, withMembers, type Station } from '../shell';

const BYTES_READ = fromWorker('bytesRead', 0);
const BYTES_WRITTEN = fromWorker('bytesWritten', 0);
const FD = fromWorker('fd', null);

/** Gives a stream the properties by which other libraries know one of Node's file streams. */
export function addProperties(
  { stream }: Station,
  path: string | undefined,
  { isRead, hasSize }: { isRead: boolean; hasSize: boolean },
): void {
  (stream as { path?: string }).path = path;
  Object.defineProperty(stream, isRead ? 'bytesRead' : 'bytesWritten', isRead ? BYTES_READ : BYTES_WRITTEN);
  // For a stream with this property, form-data announces the size of the file as the length of the upload.
  if (hasSize) Object.defineProperty(stream, 'fd', FD);
}

/** The getter is shared, so that all file streams have one shape. */
function fromWorker(name: string, fallback: unknown): PropertyDescriptor {
  return {
    configurable: true,
    get(this: object) {
      const values = withMembers(stationOf(this) as Station).map(({ worker }) => Reflect.get(worker, name));
      return values.find((value) => typeof value === 'number') ?? fallback;
    },
    set(this: object, value: unknown) {
      Object.defineProperty(this, name, { value, configurable: true, enumerable: true, writable: true });
    },
  };
}
