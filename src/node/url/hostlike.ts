import { platform } from '#platform';

const NAME = String.raw`[a-z\d][a-z\d.-]*`;
const ADDRESS = String.raw`(\d{1,3}(\.\d{1,3}){3}|\[[\da-f]*:[\da-f:.]+\]|localhost|www\.${NAME}\.[a-z]{2,})`;
/** Endings of hosts that are not in use as endings of files; and before a path, those not in use for folders. */
const DOMAIN = 'com|net|edu|gov|io';
const DOMAIN_BEFORE_PATH =
  'org|dev|app|info|cloud|ai|co|eu|us|uk|de|fr|nl|ch|ca|au|jp|cn|ru|br|example|invalid';

const HOSTLIKE = new RegExp(
  String.raw`^(?!\s*(https?|file):)\s*(https?\/\/|:\/\/|(\/\/)?([^\s/@:]{2,}:(?!\/)\S*@${NAME}(:\d+)?([/?#]|$)|` +
    String.raw`[^\s/\\@]+@(${ADDRESS}(:\d+)?|${NAME}:\d{1,5})([/?#]|$)|` +
    String.raw`(${ADDRESS}(:\d+)?|${NAME}\.(${DOMAIN})|([a-z][\w.-]+|${NAME}\.[a-z]{2,}):\d{1,5})([/?#]|$)|` +
    String.raw`${NAME}\.(${DOMAIN_BEFORE_PATH})[/?]))`,
  'i',
);

/** Whether a text that names no scheme begins with a host, as `127.0.0.1:8080` and `example.com/a.csv` do. */
export function isHostlike(text: string): boolean {
  return HOSTLIKE.test(text);
}

/** Whether the first part of a path is on the disk, as in a mirror of a site. */
export function beginsOnDisk(where: string, path: string): boolean {
  return platform.load(where, 'fs').existsSync(/^\/*[^/]*/.exec(path)?.[0] ?? path);
}
