package dev.crispy.spring;

import java.sql.SQLException;
import java.util.List;

/**
 * The statements of the context's {@code DataSource} beans, as the calls of one more spy. Each round trip to the database
 * is one call, to the method that is named after the statement's first keyword. A statement that does further work, such as
 * a {@code with} that deletes or a {@code merge}, is also selected by the method for each kind of that work.
 *
 * <pre>
 * &#64;CrispySpy Sql sql;
 *
 * spy(sql).on("select").verify(atMost(2));
 * </pre>
 *
 * <p>A stub can make a statement fail before it runs, with {@code raises}. The methods only name statements: calling one is
 * refused.
 */
public interface Sql {
    /**
     * A statement that starts with {@code select}.
     *
     * @param text the statement, with its placeholders
     * @param values what was bound to them, in order; for a batch, one such list for each row
     * @throws SQLException what the database, or a stub, has thrown
     */
    void select(String text, List<Object> values) throws SQLException;

    /**
     * A statement that starts with {@code insert}.
     *
     * @param text the statement, with its placeholders
     * @param values what was bound to them, in order; for a batch, one such list for each row
     * @throws SQLException what the database, or a stub, has thrown
     */
    void insert(String text, List<Object> values) throws SQLException;

    /**
     * A statement that starts with {@code update}.
     *
     * @param text the statement, with its placeholders
     * @param values what was bound to them, in order; for a batch, one such list for each row
     * @throws SQLException what the database, or a stub, has thrown
     */
    void update(String text, List<Object> values) throws SQLException;

    /**
     * A statement that starts with {@code delete}.
     *
     * @param text the statement, with its placeholders
     * @param values what was bound to them, in order; for a batch, one such list for each row
     * @throws SQLException what the database, or a stub, has thrown
     */
    void delete(String text, List<Object> values) throws SQLException;

    /**
     * Any other statement, such as one that starts with {@code merge}, {@code with} or {@code call}.
     *
     * @param text the statement, with its placeholders
     * @param values what was bound to them, in order; for a batch, one such list for each row
     * @throws SQLException what the database, or a stub, has thrown
     */
    void other(String text, List<Object> values) throws SQLException;
}
