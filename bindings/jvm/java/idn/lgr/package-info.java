/**
 * Checks IDN labels against Label Generation Rules (RFC 7940) and IDNA2008.
 *
 * <pre>{@code
 * try (Table table = Table.bundled("sap-uk")) {
 *     table.isValid("київ");               // true
 *     table.check("xn--b1alf1j").uLabel(); // "київ"
 *     table.collides("сор", "cop");        // true
 * }
 * }</pre>
 *
 * <p>Start at {@link idn.lgr.Table} for labels, and at {@link idn.lgr.Names} for whole names. No
 * argument may be null.
 */
package idn.lgr;
