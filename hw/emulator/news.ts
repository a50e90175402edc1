/** One kind of event, and those who listen for it. */
export class News<Event> {
  readonly #listeners = new Set<(event: Event) => void>();

  get audience(): number {
    return this.#listeners.size;
  }

  /** Returns the function that stops. */
  listen(listener: (event: Event) => void): () => void {
    const own = (event: Event) => listener(event);
    this.#listeners.add(own);
    return () => void this.#listeners.delete(own);
  }

  tell(event: Event): void {
    for (const listener of this.#listeners) listener(event);
  }
}
