#lang racket/base
; A reset whose shifts sit in branches, or in helpers, leaves no control op.
; RUN: %check-program %s
; RUN: segno build --emit=opt --verify-each %s | FileCheck %s \
; RUN:   --implicit-check-not=segno.shift --implicit-check-not=segno.reset
; CHECK: segno.export
(require racket/control)

(define (arms n)
  (reset (+ 1 (if (even? n) (shift k (k (k n))) (shift k (* 2 (k 0)))))))

(define (one-arm n)
  (reset (display "a") (* 2 (cond [(< n 1) (shift k 'none)]
                                  [(< n 2) n]
                                  [else (shift k (list (k 1) (k n)))]))))

(define (choose a b) (shift k (append (k a) (k b))))
(define (pairs n) (reset (list (cons (choose n 1) (choose 'x 'y)))))

(define (counted n)
  (let ([count 0])
    (reset (when (> n 0) (shift k (k 1) (k 2))) (set! count (+ count 1)))
    count))

(define (removing n)
  (reset0 (cons 1 (reset0 (cons 2 (if (odd? n) (shift0 k (shift0 j (k (j '())))) '()))))))

(define (undelimited n) (prompt (+ 1 (control k (k (k n))))))
(define (aborting n) (prompt (+ 1 (if (odd? n) (abort 'odd) n))))

(for ([n 3])
  (displayln (list (arms n) (one-arm n) (pairs n) (counted n) (removing n)
                   (undelimited n) (aborting n))))
