#lang racket/base
;; A million delimiters, and captures whose cost must not grow with the context.
;; RUN: TINY_NURSERY=256K %check-program %s
(require racket/control segno/control)

(define million 1000000)
(define tag (make-continuation-prompt-tag))

(define-syntax-rule (nest delimiter innermost)
  (let loop ([n million]) (if (= n 0) innermost (+ 1 (delimiter (loop (- n 1)))))))

;; CHECK: {{^}}999998
(nest reset0 (shift0 k (shift0 j -1)))
;; CHECK-NEXT: 2000000
(reset-at tag (nest reset (shift-at tag k (k (k 0)))))
;; CHECK-NEXT: 2000000
(reset/n 2 (nest reset (shift/n 2 k (k (k 0)))))
;; CHECK-NEXT: 7
(let/ec return (nest prompt (return 7)))

;; Each capture is of the whole recursion so far.
;; CHECK-NEXT: 1000000
(reset0 (let loop ([n million]) (if (= n 0) 0 (+ (shift0 k (k 1)) (loop (- n 1))))))

;; Each `control` captures all the contexts that earlier ones composed.
(define (backwards xs)
  (if (null? xs) '() (backwards (control k (cons (car xs) (k (cdr xs)))))))
;; CHECK-NEXT: 999999
(car (prompt (backwards (build-list million values))))
