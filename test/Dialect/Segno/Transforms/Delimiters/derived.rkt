#lang racket
(require racket/control)

(define tag (make-continuation-prompt-tag 'mine))
(list tag (make-continuation-prompt-tag) (default-continuation-prompt-tag))
(map continuation-prompt-tag? (list tag 'tag (vector 1)))
(list (continuation-prompt-available? tag)
      (reset-at tag (continuation-prompt-available? tag)))
(map continuation?
     (list (call/cc values) (let/ec k k) (prompt (control k k)) (reset (shift k k)) car))
(list (call/cc values) (let/ec k k) (prompt (control k k)))

(% (+ 2 (fcontrol 5)) (lambda (v k) (k (k v))))
(% (+ 2 (reset (fcontrol 5 #:tag tag))) (lambda (v k) (* v (k 1))) #:tag tag)
(spawn (lambda (leave) (cons 1 (leave (lambda (k) (k (k '())))))))
(splitter (lambda (leave capture) (+ 1 (capture (lambda (k) (leave (lambda () (k (k 1)))))))))
(let ([p (new-prompt)]) (+ 1 (set p (* 2 (cupto p k (k (k 3)))))))
(call/prompt + tag #f 1 2 3)
(reset (abort 1 2))
(call-with-values (lambda () (let/ec k (reset (k)))) list)

;; shift0 hands its body to a prompt's own handler.
(call/prompt (lambda () (+ 1 (shift0-at tag k (k 1)))) tag (lambda (body) (list (body) (body))))

;; The default tag is the one that reset uses.
(reset (+ 1 (shift-at (default-continuation-prompt-tag) k (k (k 0)))))
