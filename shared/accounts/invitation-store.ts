import { randomId } from '../crypto/tokens.ts';
import type { Context } from '../runtime/context.ts';
import { purgeAfter } from '../storage/items.ts';
import type { Invitation } from './account.ts';
import { newLinkSecret } from './account-token.ts';
import { standingIssuer } from './issuer.ts';
import { linkTo } from './links.ts';
import { findSlot, reviseSlot } from './store.ts';

/** Lists the invitations that staff made. An entry may outlive its invitation. */
const PARTITION = 'invitations';

export interface OpenInvitation extends Invitation {
  issuerName: string;
}

export async function storeInvitation(
  { db, now, host }: Context,
  terms: Pick<Invitation, 'role' | 'email' | 'invitedBy'>,
  lifetime: number,
): Promise<{ invitation: Invitation; link: string }> {
  const id = randomId();
  const { token, secret } = newLinkSecret(id, now + lifetime);
  const expiry = purgeAfter(secret.expiresAt);
  const invitation: Invitation = {
    state: 'invited',
    id,
    createdAt: now,
    ...terms,
    ...secret,
    ...expiry,
  };

  if (terms.invitedBy) await db.put('accounts', { pk: PARTITION, sk: id }, expiry);
  await reviseSlot(db, id, () => invitation);
  return { invitation, link: linkTo(host.origin, 'invitation', token) };
}

/** Those that would be accepted now, newest first. */
export async function listInvitations({ db, now }: Context): Promise<OpenInvitation[]> {
  const entries = await db.query('accounts', PARTITION);
  const open = await Promise.all(
    entries.map(async ({ sk: id }) => {
      const slot = await findSlot(db, id);
      if (slot?.state !== 'invited' || !slot.invitedBy || now >= slot.expiresAt) return [];
      const issuer = await standingIssuer(db, slot.invitedBy, slot.role);
      return issuer ? [{ ...slot, issuerName: issuer.name }] : [];
    }),
  );
  return open.flat().sort((a, b) => b.createdAt - a.createdAt);
}
