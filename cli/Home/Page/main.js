import { find, onClick, reportingTo, show } from './dom.js';
import { showJob, watchJobs } from './jobs.js';
import { addOtherOptions, setUpOptions } from './options.js';
import { dropPass, forgetKey, getPass } from './pass.js';
import { setUpProfile } from './profile.js';
import { access, key } from './service.js';
import { setUpUpload } from './upload.js';

const needsKey = document.documentElement.dataset.access === 'key';
const keyInput = find('#key', HTMLInputElement);

/** The job whose result was refused for want of the key. */
const wanted = new URLSearchParams(location.search).get('job')?.match(/^[0-9a-f]{32}$/)?.[0];

function askForKey() {
  key.value = null;
  dropPass();
  show('#gate-reason', wanted !== undefined);
  find('#questionnaire', HTMLDialogElement).close();
  show('#desk', false);
  show('#forget-key', false);
  show('#gate', true);
  keyInput.select();
}

function enter() {
  return reportingTo('#gate-problem', async () => {
    if (needsKey) {
      show('#gate', true);
      await getPass();
    }
    await addOtherOptions();
    keyInput.value = '';
    show('#gate', false);
    show('#forget-key', needsKey);
    show('#desk', true);
    find('#choose', HTMLElement).focus();
    watchJobs();
    if (wanted) await showJob(wanted, true);
  });
}

find('#gate', HTMLFormElement).addEventListener('submit', event => {
  event.preventDefault();
  key.value = keyInput.value;
  enter();
});
onClick('#forget-key', forgetKey);
access.addEventListener('refused', () => needsKey ? askForKey() : location.reload());

setUpOptions();
setUpUpload();
setUpProfile();
if (needsKey && !key.value) askForKey();
else enter();
