; RUN: segno-translate --import-scheme %s | FileCheck %s \
; RUN:   --implicit-check-not="%%defined" --implicit-check-not=%%single \
; RUN:   --implicit-check-not=%%values --implicit-check-not=segno.lambda
; A program pays only for what it uses: this one has no procedure and no check
; but those shown.

(define (never-called) (sort '(2 1) <))

; A direct call goes to a worker of fixed arity, and the entry is dropped.
; CHECK: %[[SCALE:.*]] = segno.lambda "scale" (%{{.*}}: !segno.any, %{{.*}}: !segno.any, %{{.*}}: !segno.any)
(define (scale x #:by [by 2] . more) (* x by))

; A loop's accumulators are parameters, not an object of several values.
; CHECK: segno.lambda "sums"
; CHECK:   segno.lambda "finish"
; CHECK:   segno.letrec
; CHECK-NEXT: segno.lambda "again"
; CHECK:     scf.if %{{.*}} -> (!segno.any, !segno.any)
; CHECK:     segno.apply %[[SCALE]](
(define (sums n)
  (for/fold ([even 0] [odd 0] #:result (- even odd)) ([i (in-range n)])
    (if (even? i) (values (+ even i) odd) (values even (scale i #:by odd)))))

; Only procedures that need one another share a letrec.
; CHECK: segno.lambda "parity"
; CHECK-NEXT: segno.lambda "down"
; CHECK:   segno.letrec : !segno.any, !segno.any {
; CHECK-DAG: segno.lambda "even"
; CHECK-DAG: segno.lambda "odd"
(define (parity n)
  (define (even n) (or (= n 0) (odd (down n))))
  (define (odd n) (and (> n 0) (even (down n))))
  (define (down n) (- n 1))
  (even n))

; CHECK: segno.lambda "early"
; CHECK:   "%defined"
(define (early)
  (define a (list b))
  (define b (list 1))
  (cons a b))

; CHECK: segno.lambda "two"
; CHECK:   "%values"
; CHECK: segno.lambda "main"
; CHECK:   "%single"
(define (two) (values 1 2))
(list (sums 10) (parity 3) (early) (two))
