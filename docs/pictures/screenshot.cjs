// Saves a picture of a web map once it is drawn: node screenshot.cjs ADDRESS WIDTH,HEIGHT PICTURE.png
const [address, size, path] = process.argv.slice(2);
const [width, height] = size.split(',').map(Number);
const args = ['--no-sandbox', '--use-angle=swiftshader', '--enable-unsafe-swiftshader'];

(async () => {
  const browser = await require('puppeteer-core').launch({ executablePath: '/usr/bin/chromium', args });
  try {
    const page = await browser.newPage();
    await page.setViewport({ width, height });
    await page.goto(address);
    await page.waitForFunction('window.map?.loaded?.()');
    await page.evaluate('(map.triggerRepaint(), map.once("idle").then(() => true))');
    await page.screenshot({ path });
  } finally {
    await browser.close();
  }
})();
