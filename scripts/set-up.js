// Lets `npm start`, `npm test` and `npm run bench` work on a fresh clone.
const { spawnSync } = require('node:child_process');
const { existsSync } = require('node:fs');
const path = require('node:path');

const root = path.join(__dirname, '..');
const installed = existsSync(path.join(root, 'node_modules', 'typescript'));
// Installing builds too, through the `prepare` script.
const command = installed ? 'npm run --silent build' : 'npm ci --include=dev';
process.exitCode = spawnSync(command, { cwd: root, shell: true, stdio: ['ignore', 2, 2] }).status ?? 1;
