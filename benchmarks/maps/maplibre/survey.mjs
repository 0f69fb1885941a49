// Opens the page in headless Chromium, and saves what it finds. web_towns.py serves the page and runs this.
// usage: node survey.mjs CHROMIUM ADDRESS FOUND.json PICTURE.png
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const PATIENCE_MS = 900_000;
const OFFLINE = [
  '--disable-quic', '--no-first-run', '--disable-background-networking', '--disable-component-update', '--disable-sync',
];
const SOFTWARE_GL = ['--use-angle=swiftshader', '--enable-unsafe-swiftshader'];
// Chromium's sandbox refuses to run as root.
const AS_ROOT = process.getuid?.() === 0 ? ['--no-sandbox'] : [];

const [chromium, address, foundPath, picturePath] = process.argv.slice(2);
// Unlike import, require looks in NODE_PATH.
const puppeteer = createRequire(import.meta.url)('puppeteer-core');
const browser = await puppeteer.launch({
  executablePath: chromium,
  protocolTimeout: PATIENCE_MS,
  args: [...OFFLINE, ...SOFTWARE_GL, ...AS_ROOT],
});
try {
  const page = await browser.newPage();
  await page.goto(address);
  const { picture, ...found } = await page.evaluate('import("./page.js").then(page => page.survey())');
  writeFileSync(foundPath, JSON.stringify(found));
  writeFileSync(picturePath, picture, 'base64');
} finally {
  await browser.close();
}
