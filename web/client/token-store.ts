/** Where the token is kept between visits. `localStorage` and `sessionStorage` both fit. */
export interface TokenStorage {
  getItem(key: string): string | null;
  setItem(key: string, value: string): void;
  removeItem(key: string): void;
}

export interface TokenStore {
  key: string;
  read(): string | undefined;
  write(token: string | undefined): void;
}

/** A browser can refuse storage, or run out of it. The token then lasts as long as the page. */
export function createTokenStore(key: string, storage: () => TokenStorage): TokenStore {
  let unsaved: { token: string | undefined } | undefined;

  return {
    key,
    read() {
      if (unsaved) return unsaved.token;
      try {
        return storage().getItem(key) ?? undefined;
      } catch {
        return undefined;
      }
    },
    write(token) {
      try {
        if (token === undefined) storage().removeItem(key);
        else storage().setItem(key, token);
        unsaved = undefined;
      } catch {
        unsaved = { token };
      }
    },
  };
}
