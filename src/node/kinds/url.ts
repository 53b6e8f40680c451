import { platform } from '#platform';
import { readSettings } from '../../core/check';
import { fault } from '../../core/errors';
import type { SplitSettings } from '../../transforms/formats/split';
import { openPipeline } from '../join/pipeline';
import { openStation, type Station } from '../shell';
import { readAddress, shownUrl, WHERE } from '../url/address';
import { Download } from '../url/download';
import { readRequest, type Request } from '../url/request';
import { readManner, type HttpSettings, type Manner } from '../url/settings';
import { Upload } from '../url/upload';
import { withSignal, type CommonSettings } from './arguments';
import { fileKind } from './file';
import { openProgress } from './progress';
import type { KindFactory } from './registry';
import { encoderFor, openDecoding, openWriting, readTransfer, type Transfer } from './transfer';

/** The settings of the `url` kind. For a path or a `file:` URL, those of the `file` kind apply too. */
export interface UrlSettings extends HttpSettings, SplitSettings, CommonSettings {}

const OWN = ['headers', 'method', 'timeout', 'protocols', 'agent', 'on_response', 'retry'];
const METHODS = { read: 'GET', write: 'PUT', append: 'POST' };
/** Bytes that may wait for the socket. */
const MOST_WAITING = 64 * 1024;

/** The `url` kind. */
export const urlKind: KindFactory = (seed, hints, given: UrlSettings) => {
  platform.load(WHERE, 'url');
  // Which names are allowed depends on the hints, and is checked with them.
  const settings = readSettings(WHERE, given, Object.keys(given));
  const { headers, method } = settings;
  const manner = readManner(settings);
  const url = readAddress(seed, manner.protocols);
  if (typeof url === 'string' || url.protocol === 'file:') {
    const others = Object.entries(settings).filter(([key]) => !OWN.includes(key));
    return fileKind(url, hints, Object.fromEntries(others));
  }
  const transfer = readTransfer('url', hints, settings, { read: OWN, write: OWN });
  if (transfer.action !== 'read' && settings.retry !== undefined) {
    const fix = 'To try an upload again, run its chain again.';
    throw fault(
      'ERR_BAD_ARGUMENT',
      WHERE,
      `the setting 'retry' is for reads: a streamed body cannot be sent twice. ${fix}`,
    );
  }
  const request = readRequest(url, method ?? METHODS[transfer.action], headers);
  const open = transfer.action === 'read' ? openRead : openWrite;
  const name = `${transfer.action} '${shownUrl(url)}'`;
  const members = open(name, request, transfer, { ...settings, ...manner });
  return withSignal(members.length === 1 ? members[0] : openPipeline(members, { name }), settings);
};

type Checked = Omit<UrlSettings, keyof Manner> & Manner;

function openRead(name: string, request: Request, transfer: Transfer, settings: Checked): Station[] {
  let download: Download | undefined;
  // First, since it may refuse a setting, and then nothing must have started.
  const decoding = openDecoding(name, transfer, settings, {
    get path() {
      return (download?.splice.version ?? request).url.pathname;
    },
    contentEncoding: () => download?.splice.version?.headers['content-encoding'],
  });
  const source = openStation(
    { name, mode: 'bytes', isSource: true },
    (station) => (download = new Download(station, request, settings)),
  );
  const total = () => download?.total;
  return [
    source,
    ...(transfer.hasProgress ? openProgress(shownUrl(request.url), total, transfer) : []),
    ...decoding,
  ];
}

function openWrite(name: string, request: Request, transfer: Transfer, settings: Checked): Station[] {
  return openWriting(name, transfer, (plain) => openUpload(name, request, plain, settings));
}

function openUpload(name: string, request: Request, transfer: Transfer, settings: Checked): Station[] {
  const encoder = encoderFor(name, transfer);
  const limits = { ...settings, mostWaiting: settings.highWaterMark || MOST_WAITING };
  const sink = openStation(
    { name, isSink: true, isKeeper: true },
    (station) => new Upload(station, request, encoder, limits),
  );
  const total = () => (sink.worker as Upload).declared;
  return [...(transfer.hasProgress ? openProgress(shownUrl(request.url), total, transfer) : []), sink];
}
