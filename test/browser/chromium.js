const fs = require('node:fs');
const path = require('node:path');
const { chromium } = require('playwright-core');

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'chrome', 'chrome.exe'];

/** Starts the Chromium of this machine, which then makes no request of its own. */
function launch() {
  return chromium.launch({
    executablePath: findChromium(process.env),
    // Chromium refuses to start as root with its sandbox on.
    chromiumSandbox: process.getuid?.() !== 0,
    args: [
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
      '--disable-quic',
    ],
  });
}

/** The program that $CHROMIUM names, or else the first one on the PATH. */
function findChromium({ CHROMIUM, PATH = '' }) {
  const folders = PATH.split(path.delimiter).filter(Boolean);
  const onPath = (name) => folders.map((folder) => path.join(folder, name));
  const found = (CHROMIUM ? [CHROMIUM, ...onPath(CHROMIUM)] : NAMES.flatMap(onPath)).find(isFile);
  if (found) return found;
  const problem = CHROMIUM ? `CHROMIUM is '${CHROMIUM}', which is no file` : 'Chromium is not on the PATH';
  throw new Error(`${problem}. Install it (apt-get install chromium), or set CHROMIUM to its full path.`);
}

const isFile = (file) => fs.statSync(file, { throwIfNoEntry: false })?.isFile();

module.exports = { findChromium, launch };
