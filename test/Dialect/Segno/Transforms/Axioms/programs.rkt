#lang racket/base
; The axioms that no term can show: each fires only on the lines marked.
; RUN: segno build --remarks --emit=opt --verify-each %s -o %t 2>&1 \
; RUN:   | grep -E 'remark: (control-|abort-lift|loop-lift|unwind|reset-if)' \
; RUN:   | FileCheck %s --implicit-check-not=remark
(require racket/control)
(define f (if (read) (lambda (x) (shift k (k (k x)))) list))

; CHECK: rkt:[[@LINE+1]]:{{.*}} remark: control-lift
(prompt (list (control k (k (k 1)))))
(prompt (f 1) (list (control k (k (k 1)))))

; CHECK: rkt:[[@LINE+1]]:{{.*}} remark: control-elim
(prompt (f 1) (list (control k (k 1))))
(prompt (f 1) (list (control k (k (f 1)))))
(prompt (f 1) (list (control0 k (k 1))))

; CHECK: rkt:[[@LINE+1]]:{{.*}} remark: abort-lift
(prompt (list (abort 1)))
(list (abort 1))

; CHECK: rkt:[[@LINE+1]]:{{.*}} remark: reset-if
(reset (if (read) (shift k (list k)) (shift k 1)))
(reset (if (read) (f 1) 2))

; CHECK: rkt:[[@LINE+1]]:{{.*}} remark: loop-lift
(let/ec k (list (let loop () (cond [(read) (k 1)] [(read) (loop)] [else 2]))))
; CHECK: rkt:[[@LINE+1]]:{{.*}} remark: unwind
(let/ec k (list (let loop () (cond [(read) (k 1)] [(read) (list (loop))] [else 2]))))
(let/ec k (list (let loop () (cond [(read) (k 1)] [(read) (reset (loop))] [else 2]))))
