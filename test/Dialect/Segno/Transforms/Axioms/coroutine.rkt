#lang racket/base
; Sabry and Felleisen, §10: make-coroutine loses its outer call/cc, and keeps
; only that of `resume`.
; RUN: %check-program %s
; RUN: segno build --emit=opt --verify-each %s \
; RUN:   | FileCheck %s --implicit-check-not=segno.callcc
; CHECK: segno.callcc ([[K:%[a-z_0-9]+]]:
; CHECK-NEXT: segno.set {{.*}}, [[K]] :
; RUN: segno build --emit=opt --remarks %s -o %t 2>&1 \
; RUN:   | FileCheck %s --check-prefix=REMARK

(define make-coroutine
  (lambda (f)
    ; REMARK: coroutine.rkt:[[@LINE+1]]:5: remark: C-elim
    (call/cc
     (lambda (maker)
       (let ([LCS 'any])
         (let ([resume (lambda (dest val)
                         ; REMARK: coroutine.rkt:[[@LINE+1]]:26: remark: C-lift
                         (call/cc (lambda (k) (set! LCS k) (dest val))))])
           (f resume (resume maker (lambda (v) (LCS v))))
           (error "fell off end")))))))

(define (player name other)
  (make-coroutine
   (lambda (resume ball)
     (let rally ([ball ball])
       (printf "~a hits ~a\n" name ball)
       (if (< ball 6) (rally (resume (other) (+ ball 1))) (exit 0))))))

(define ping (player 'ping (lambda () pong)))
(define pong (player 'pong (lambda () ping)))
(ping 1)
