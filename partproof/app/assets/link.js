// The line to partproof: commands go one at a time, and states come back.

// Milliseconds of rest after which what is typed is saved. Less runs half-typed numbers.
const TYPING_REST = 450;

class Link {
  constructor(onChange) {
    this.onChange = onChange;
    this.state = null;
    this.isClosed = false;
    // What has been typed, by box, and is not in the file: on its way, or refused.
    this.drafts = new Map();
    this.underWay = 0;
    this.queue = Promise.resolve();
    const socket = new WebSocket(this.address("state").replace("http", "ws"));
    socket.onmessage = (event) => this.take(JSON.parse(event.data));
    socket.onclose = () => this.close();
    addEventListener("pagehide", () => this.waiting.forEach((draft) => this.post(draft.command)));
  }

  address(path, query = {}) {
    const token = new URLSearchParams(location.search).get("token");
    return `${location.origin}/${path}?${new URLSearchParams({ token, ...query })}`;
  }

  async get(path, query) {
    return (await fetch(this.address(path, query))).json();
  }

  close() {
    this.isClosed = true;
    this.onChange();
  }

  take(state) {
    if (state.version > (this.state?.version ?? 0)) {
      if (state.epoch !== this.state?.epoch) this.dropDrafts();
      this.state = state;
    }
    this.onChange();
  }

  // The entries have moved, or the file was edited by hand: a box may now mean another key.
  dropDrafts() {
    this.drafts.forEach((draft) => clearTimeout(draft.timer));
    this.drafts.clear();
    if (document.activeElement) document.activeElement.isBeingTyped = false;
  }

  // Whether the page shows exactly what the file holds.
  get isInStep() {
    return !this.isClosed && !this.drafts.size && !this.underWay;
  }

  get waiting() {
    return [...this.drafts.values()].filter((draft) => draft.timer);
  }

  post(command) {
    return fetch(this.address("do"), { method: "POST", body: JSON.stringify(command), keepalive: true });
  }

  // Gives the refusal, or "".
  enqueue(command, then = () => {}) {
    this.underWay++;
    this.queue = this.queue.then(async () => {
      let refusal = "partproof did not answer.";
      try {
        const reply = await (await this.post(command)).json();
        refusal = reply.refusal;
        this.take(reply.state);
      } catch {
        // The socket's closing tells the user why.
      }
      this.underWay--;
      then(refusal);
      this.onChange();
      return refusal;
    });
    this.onChange();
    return this.queue;
  }

  flush() {
    this.waiting.forEach((draft) => draft.send());
    return this.queue;
  }

  send(command) {
    this.flush();
    return this.enqueue({ epoch: this.state.epoch, part: this.state.part, ...command });
  }

  set(entry, key, value, direction, rest = 0) {
    const name = `${entry}/${key}`;
    clearTimeout(this.drafts.get(name)?.timer);
    const draft = { value, direction, command: { do: "set", epoch: this.state.epoch, entry, key, value, direction } };
    draft.send = () => {
      draft.timer = clearTimeout(draft.timer);
      this.enqueue(draft.command, (refusal) => {
        draft.refusal = refusal;
        if (!refusal && this.drafts.get(name) === draft) this.drafts.delete(name);
      });
    };
    this.drafts.set(name, draft);
    if (rest) draft.timer = setTimeout(draft.send, rest);
    else draft.send();
    this.onChange();
  }
}
