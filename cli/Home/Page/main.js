import { find, onClick, reportingTo, show } from './dom.js';
import { watchJobs } from './jobs.js';
import { setUpProfile } from './profile.js';
import { access, call, key } from './service.js';
import { setUpUpload } from './upload.js';

const needsKey = document.documentElement.dataset.access === 'key';
const keyInput = find('#key', HTMLInputElement);

function askForKey() {
  key.value = null;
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
      await call('POST', 'home/pass');
    }
    keyInput.value = '';
    show('#gate', false);
    show('#forget-key', needsKey);
    show('#desk', true);
    find('#choose', HTMLElement).focus();
    watchJobs();
  });
}

find('#gate', HTMLFormElement).addEventListener('submit', event => {
  event.preventDefault();
  key.value = keyInput.value;
  enter();
});
onClick('#forget-key', () => reportingTo('#jobs-problem', async () => {
  await call('DELETE', 'home/pass').finally(() => { key.value = null; });
  location.reload();
}));
access.addEventListener('refused', () => needsKey ? askForKey() : location.reload());

setUpUpload();
setUpProfile();
if (needsKey && !key.value) askForKey();
else enter();
