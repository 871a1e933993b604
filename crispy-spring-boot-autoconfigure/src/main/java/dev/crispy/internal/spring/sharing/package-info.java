/**
 * Lets a test class borrow a running context in place of starting its own. Read from {@link SharingRun}: a {@link
 * SharingClass} makes a {@link LoanPlan} for each {@link Lender}, and opens a {@link Loan} for the first that meets every
 * {@link LoanCondition}.
 */
@NullMarked
package dev.crispy.internal.spring.sharing;

import org.jspecify.annotations.NullMarked;
