#lang racket/base
; The body of an erased shift0 runs under the reset, and a loop through it must
; still not pile resets up.
; RUN: segno build %s -o %t --remarks 2>&1 | grep 'erased the tag of a shift0'
; RUN: env SEGNO_MAX_MEMORY=32M %t | FileCheck %s
(require racket/control)

(define tag (make-continuation-prompt-tag))
(define (step n) (if (= n 0) 'done (list (shift0-at tag k (loop (- n 1))))))
(define (loop n) (reset0-at tag (step n)))
; CHECK: done
(displayln (loop 20000000))
